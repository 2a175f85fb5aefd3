/* Made by scripts/firmware-tables.ts. Do not edit: change the source and run `npm run firmware`. */
#include "tables.h"

const int16_t half_band_q14[8] = {
    10371, -3248, 1715, -1005, 591, -330, 166, -68,
};
