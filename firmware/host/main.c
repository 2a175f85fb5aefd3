/* The firmware's arithmetic as a desktop program, for tests and measurements. Sound goes to standard output as 16-bit
 * samples.
 *
 *   host decode                  7-byte Codec2 frames on standard input, to 8 kHz speech
 *   host play CONTENTS BLOCKS    the whole player for that many 10 ms at 16 kHz, with this voice and these messages.
 *                                Standard input is the serial line: for each block, a count and that many bytes.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../player/player.h"

static int decode(void) {
    codec2_decoder decoder;
    codec2_reset(&decoder);
    uint8_t frame[CODEC2_FRAME_BYTES];
    while (fread(frame, sizeof frame, 1, stdin) == 1) {
        int16_t speech[CODEC2_FRAME_SAMPLES];
        codec2_decode(&decoder, frame, speech);
        if (fwrite(speech, sizeof speech, 1, stdout) != 1) return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

/* In a buffer of exactly its size, so that the sanitiser sees any read past its end. */
static uint8_t *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    uint8_t *bytes = size > 0 && fseek(file, 0, SEEK_SET) == 0 ? malloc((size_t)size) : NULL;
    if (!bytes || fread(bytes, (size_t)size, 1, file) != 1) {
        fprintf(stderr, "cannot read %s\n", path);
        exit(EXIT_FAILURE);
    }
    fclose(file);
    return bytes;
}

static int play(const char *path, long blocks) {
    static player the_player;
    uint8_t *contents = read_file(path);
    player_start(&the_player, contents);
    for (; blocks > 0; blocks--) {
        for (int count = getchar(); count > 0; count--) player_receive(&the_player, (uint8_t)getchar());
        int16_t block[BLOCK_SAMPLES];
        player_play(&the_player, block);
        if (fwrite(block, sizeof block, 1, stdout) != 1) break;
    }
    free(contents);
    return blocks > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int count, char **arguments) {
    if (count == 2 && strcmp(arguments[1], "decode") == 0) return decode();
    if (count == 4 && strcmp(arguments[1], "play") == 0) return play(arguments[2], atol(arguments[3]));
    fputs("usage: host decode | host play CONTENTS BLOCKS\n", stderr);
    return EXIT_FAILURE;
}
