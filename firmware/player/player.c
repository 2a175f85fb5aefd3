#include "player.h"

#include <stddef.h>

_Static_assert(BLOCK_SAMPLES == 2 * CODEC2_SUBFRAME_SAMPLES, "both codecs must give 10 ms at a time");

enum {
    SUBFRAMES = CODEC2_FRAME_SAMPLES / CODEC2_SUBFRAME_SAMPLES,
    /* After a second without speech the sender is gone, and what it left in the decoders must not open the next. */
    FORGET_BLOCKS = 100,
};

static uint32_t read_word(const uint8_t *bytes) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void forget(player *self) {
    codec2_reset(&self->decoder);
    self->reader = (varicode_reader){0};
    blender_reset(&self->blender, self->blender.voice);
}

static void begin(player *self, record next) {
    self->playing = next;
    self->played = 0;
}

void player_start(player *self, const uint8_t *contents) {
    self->blender.voice = contents + 4;
    self->stored = self->blender.voice + read_word(contents);
    self->cushion_blocks = CUSHION_BLOCKS;
    forget(self);
}

void player_receive(player *self, uint8_t byte) {
    if (!packets_receive(&self->packets, byte) || !self->stored) return;
    self->stored = NULL;
    begin(self, (record){RECORD_END, 1, NULL});
}

/* Whether there is anything to play now. Live speech that starts, or has run dry, first builds up a cushion. */
static bool find_speech(player *self) {
    if (self->played < self->playing.count * (self->playing.kind == RECORD_PAIRS ? 2 : 1)) return true;
    if (self->stored && *self->stored == 0) self->stored = NULL;
    if (self->stored) {
        record next = {self->stored[0], read_word(self->stored + 1), self->stored + 5};
        self->stored = next.data + record_bytes(next.kind, next.count);
        begin(self, next);
    } else if (!packets_waiting(&self->packets)) {
        self->cushion_blocks = CUSHION_BLOCKS;
        return false;
    } else if (self->cushion_blocks > 0) {
        self->cushion_blocks--;
        return false;
    } else {
        begin(self, packets_take(&self->packets));
    }
    return true;
}

static void play_subframe(player *self, int16_t *block) {
    upsample(&self->upsampler, self->speech + (SUBFRAMES - self->subframes_left--) * CODEC2_SUBFRAME_SAMPLES, block);
}

static void play_frame(player *self, int16_t *block) {
    uint32_t index = self->played++;
    bool paired = self->playing.kind == RECORD_PAIRS;
    const uint8_t *frame = self->playing.data + (paired ? index / 2 * PAIR_BYTES : index * FRAME_BYTES);
    uint8_t shifted[FRAME_BYTES];
    if (paired && index % 2) {
        /* A pair's second frame starts in the middle of byte 6. */
        for (int i = 0; i < 6; i++) shifted[i] = (uint8_t)(frame[6 + i] << 4 | frame[7 + i] >> 4);
        shifted[6] = (uint8_t)(frame[12] << 4);
        frame = shifted;
    }
    codec2_decode(&self->decoder, frame, self->speech);
    self->subframes_left = SUBFRAMES;
    play_subframe(self, block);
}

static void fade(int16_t *block, bool in) {
    enum { STEP_Q15 = (1 << 15) / BLOCK_SAMPLES };
    for (int n = 0; n < BLOCK_SAMPLES; n++) {
        block[n] = (int16_t)(block[n] * (in ? n : BLOCK_SAMPLES - 1 - n) * STEP_Q15 / (1 << 15));
    }
}

/* Lets the sound go on for one block and die away in it. The stream can still resume. */
static void fade_out(player *self, int16_t *block) {
    if (self->sounding == CODEC_CODEC2) {
        codec2_fade_out(&self->decoder, self->speech);
        upsample(&self->upsampler, self->speech, block);
        self->upsampler = (upsampler){0};
    } else {
        clip_blender ahead = self->blender;
        blender_play(&ahead, NO_PHONEME, block);
    }
    fade(block, false);
    self->sounding = CODEC_NONE;
}

static void play_bit(player *self, int16_t *block) {
    uint32_t index = self->played++;
    bool bit = self->playing.data[index / 8] >> (7 - index % 8) & 1;
    blender_play(&self->blender, varicode_push(&self->reader, bit), block);
    /* Codec2 needs none of this: its overlapping windows fade in by themselves. */
    if (self->sounding == CODEC_NONE) fade(block, true);
}

static void play_silence(player *self, bool ended, int16_t *block) {
    for (int n = 0; n < BLOCK_SAMPLES; n++) block[n] = 0;
    if (ended) self->played++;
    if (self->idle_blocks <= FORGET_BLOCKS) self->idle_blocks++;
    if (ended || self->idle_blocks == FORGET_BLOCKS) forget(self);
}

bool player_play(player *self, int16_t block[BLOCK_SAMPLES]) {
    if (self->subframes_left > 0) {
        play_subframe(self, block);
        return true;
    }
    bool found = find_speech(self);
    uint32_t kind = found ? self->playing.kind : RECORD_END;
    codec wanted = kind == RECORD_END ? CODEC_NONE : kind == RECORD_PHONEMES ? CODEC_PHONEMES : CODEC_CODEC2;

    if (self->sounding == CODEC_PHONEMES && wanted != CODEC_PHONEMES && found && self->reader.held > 0) {
        blender_play(&self->blender, varicode_drain(&self->reader), block);
    } else if (self->sounding != CODEC_NONE && self->sounding != wanted) {
        fade_out(self, block);
    } else if (wanted == CODEC_NONE) {
        play_silence(self, found, block);
        return false;
    } else {
        (wanted == CODEC_CODEC2 ? play_frame : play_bit)(self, block);
        self->sounding = wanted;
        self->idle_blocks = 0;
    }
    return true;
}
