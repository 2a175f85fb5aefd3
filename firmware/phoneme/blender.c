#include "blender.h"

#include <stdbool.h>

enum { BLEND_FRAMES = 2, ENTRY_BYTES = 4 };

typedef struct {
    const uint8_t *next;
    unsigned byte, bits_left;
} bit_reader;

static unsigned read_bits(bit_reader *reader, unsigned count) {
    unsigned value = 0;
    for (; count > 0; count--) {
        if (reader->bits_left == 0) *reader = (bit_reader){reader->next + 1, *reader->next, 8};
        value = value << 1 | (reader->byte >> --reader->bits_left & 1);
    }
    return value;
}

/* Undoes the Rice code and the differencing of one frame, and returns where the next frame starts. */
static const uint8_t *unpack_frame(const uint8_t *packed, int8_t samples[CLIP_FRAME_SAMPLES]) {
    bit_reader reader = {packed, 0, 0};
    unsigned order = read_bits(&reader, 2), plain_bits = read_bits(&reader, 3);
    int last = 0, before_last = 0;
    for (int n = 0; n < CLIP_FRAME_SAMPLES; n++) {
        unsigned folded = 0;
        while (read_bits(&reader, 1)) folded++;
        folded = folded << plain_bits | read_bits(&reader, plain_bits);
        int predicted = order == 0 ? 0 : order == 1 ? last : 2 * last - before_last;
        before_last = last;
        last = predicted + (folded & 1 ? ~(int)(folded >> 1) : (int)(folded >> 1));
        samples[n] = (int8_t)last;
    }
    return reader.next;
}

/* A phoneme's entry is its gain in one byte, and where its hold clip starts in three. The main clip follows that. */
static int gain_of(const uint8_t *voice, int phoneme) { return voice[ENTRY_BYTES * phoneme]; }

static const uint8_t *hold_clip_of(const uint8_t *voice, int phoneme) {
    const uint8_t *entry = voice + ENTRY_BYTES * phoneme;
    return voice + (entry[1] | entry[2] << 8 | entry[3] << 16);
}

/* round(x / 3) for |x| up to 3 · 2^15, by a multiplication that stays within 32 bits. */
static int third(int x) {
    uint32_t size = (uint32_t)(x < 0 ? -x : x) + 1;
    int rounded = (int)(size * 43691 >> 17);
    return x < 0 ? -rounded : rounded;
}

void blender_reset(clip_blender *blender, const uint8_t *voice) {
    *blender = (clip_blender){.voice = voice, .previous = SILENCE, .current = SILENCE};
}

void blender_play(clip_blender *blender, int onset, int16_t speech[CLIP_FRAME_SAMPLES]) {
    if (onset != NO_PHONEME) {
        blender->previous = blender->current;
        blender->current = (uint8_t)onset;
        blender->age = 0;
    }
    const uint8_t *voice = blender->voice;
    int age = blender->age, gain = gain_of(voice, blender->current);
    bool held = age == BLEND_FRAMES + main_frames[blender->current];
    bool in_main = age >= BLEND_FRAMES && !held;
    if (!held) blender->age++;

    int8_t samples[CLIP_FRAME_SAMPLES], before[CLIP_FRAME_SAMPLES];
    blender->next_main = unpack_frame(in_main ? blender->next_main : hold_clip_of(voice, blender->current), samples);
    if (age >= BLEND_FRAMES) {
        for (int n = 0; n < CLIP_FRAME_SAMPLES; n++) speech[n] = (int16_t)(gain * samples[n]);
        return;
    }
    unpack_frame(hold_clip_of(voice, blender->previous), before);
    int rising = (age + 1) * gain, falling = (BLEND_FRAMES - age) * gain_of(voice, blender->previous);
    for (int n = 0; n < CLIP_FRAME_SAMPLES; n++) speech[n] = (int16_t)third(rising * samples[n] + falling * before[n]);
}
