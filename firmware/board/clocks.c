/* From the ring oscillator to 125 MHz: the 12 MHz crystal, times 125, divided by 6 and by 2. */
#include "board.h"

#define STABLE (1u << 31)
#define LOCKED (1u << 31)

enum {
    DIVIDE_BY_ONE = 0x100,
    XOSC_RANGE_1_TO_15_MHZ = 0xaa0,
    XOSC_ENABLE = 0xfab << 12,
    XOSC_STARTUP_6_MS = 282,
    REF_FROM_XOSC = 2,
    SYS_FROM_REF = 0,
    SYS_FROM_AUX = 1,
    PLL_POWER_DOWN = 1 << 0,
    PLL_POST_DIVIDER_POWER_DOWN = 1 << 3,
    PLL_VCO_POWER_DOWN = 1 << 5,
    PERI_ENABLE = 1 << 11,
};

void restart_blocks(uint32_t blocks) {
    SET(RESETS_RESET) = blocks;
    CLEAR(RESETS_RESET) = blocks;
    while ((RESETS_DONE & blocks) != blocks) {}
}

static void start_crystal(void) {
    XOSC_CTRL = XOSC_RANGE_1_TO_15_MHZ;
    XOSC_STARTUP = XOSC_STARTUP_6_MS;
    SET(XOSC_CTRL) = XOSC_ENABLE;
    while (!(XOSC_STATUS & STABLE)) {}
}

static void start_pll(void) {
    restart_blocks(RESET_PLL_SYS);
    PLL_SYS_CS = 1;
    PLL_SYS_FBDIV = 125;
    CLEAR(PLL_SYS_PWR) = PLL_POWER_DOWN | PLL_VCO_POWER_DOWN;
    while (!(PLL_SYS_CS & LOCKED)) {}
    PLL_SYS_PRIM = 6 << 16 | 2 << 12;
    CLEAR(PLL_SYS_PWR) = PLL_POST_DIVIDER_POWER_DOWN;
}

void clocks_start(void) {
    CLK_SYS_RESUS_CTRL = 0;
    start_crystal();

    /* The boot ROM may have left the PLL driving the processor. */
    CLEAR(CLK_SYS_CTRL) = SYS_FROM_AUX;
    while (CLK_SYS_SELECTED != 1 << SYS_FROM_REF) {}
    CLK_REF_DIV = DIVIDE_BY_ONE;
    CLK_REF_CTRL = REF_FROM_XOSC;
    while (CLK_REF_SELECTED != 1 << REF_FROM_XOSC) {}

    start_pll();
    /* The auxiliary multiplexer glitches, so it is set to the PLL before it is selected. */
    CLK_SYS_DIV = DIVIDE_BY_ONE;
    CLK_SYS_CTRL = SYS_FROM_REF;
    SET(CLK_SYS_CTRL) = SYS_FROM_AUX;
    while (CLK_SYS_SELECTED != 1 << SYS_FROM_AUX) {}

    /* clk_peri needs a few cycles of its old source to stop. */
    CLEAR(CLK_PERI_CTRL) = PERI_ENABLE;
    for (volatile int wait = 0; wait < 16; wait++) {}
    CLK_PERI_CTRL = 0;
    CLK_PERI_CTRL = PERI_ENABLE;
}
