/* Sound by PWM on two pins in opposite phase. One DMA channel plays a buffer, and a second points it at the other. */
#include "board.h"

enum {
    /* A 64 kHz carrier with 11 bits. A sample lasts exactly four periods, so it has no jitter; the price is a rate
     * of 16,001 Hz. */
    PERIOD = 1953,
    CYCLES_PER_SAMPLE = 4 * PERIOD,
    MIDDLE = PERIOD / 2,

    PWM_ENABLE = 1 << 0,
    PWM_INVERT_B = 1 << 3,
    PWM_DIVIDE_BY_ONE = 1 << 4,

    PLAYING = 0,
    SWAPPING = 1,
    DMA_ENABLE = 1 << 0,
    DMA_WORDS = 2 << 2,
    DMA_STEP_READ = 1 << 4,
    DMA_RING_OF_8_BYTES = 3 << 6,
    DMA_PACE_TIMER0 = 59 << 15,
    DMA_UNPACED = 63 << 15,
    LOW_PRIORITY = 0xc0,
};
#define DMA_CHAIN_TO(channel) ((channel) << 11)

static uint32_t buffers[2][BLOCK_SAMPLES];
static uint32_t *const buffer_addresses[2] __attribute__((aligned(8))) = {buffers[0], buffers[1]};
static unsigned finished, risen_samples;

/* The compare values that hold both pins high for this many counts. */
static uint32_t both_pins(uint32_t counts) { return counts | (PERIOD - counts) << 16; }

/* Takes both pins together from 0 V to half the supply in 120 ms. A speaker between them feels nothing, and an
 * amplifier on one of them gets no thump. */
static void rise(uint32_t *buffer) {
    for (int i = 0; i < BLOCK_SAMPLES; i++) {
        if (risen_samples < 2 * MIDDLE) risen_samples++;
        buffer[i] = both_pins(risen_samples / 2);
    }
}

static void fill(uint32_t *buffer) {
    if (risen_samples < 2 * MIDDLE) {
        rise(buffer);
        return;
    }
    int16_t samples[BLOCK_SAMPLES];
    next_sound(samples);
    for (int i = 0; i < BLOCK_SAMPLES; i++) {
        uint32_t level = (uint32_t)(MIDDLE + ((samples[i] * MIDDLE + (1 << 14)) >> 15));
        buffer[i] = level | level << 16;
    }
}

void sound_interrupt(void) {
    DMA_INTS0 = 1 << PLAYING;
    fill(buffers[finished]);
    finished ^= 1;
}

static void start_pwm(void) {
    PWM0_DIV = PWM_DIVIDE_BY_ONE;
    PWM0_TOP = PERIOD - 1;
    PWM0_CC = both_pins(0);
    PWM0_CSR = PWM_ENABLE | PWM_INVERT_B;
    for (int pin = PIN_SOUND; pin <= PIN_SOUND_INVERTED; pin++) {
        PAD(pin) = PAD_12_MA;
        GPIO_CTRL(pin) = FUNCTION_PWM;
    }
}

void sound_start(void) {
    restart_blocks(RESET_PWM | RESET_DMA);
    start_pwm();
    fill(buffers[0]);
    fill(buffers[1]);

    DMA_TIMER0 = 1 << 16 | CYCLES_PER_SAMPLE;
    DMA_WRITE_ADDR(PLAYING) = (uint32_t)&PWM0_CC;
    DMA_TRANS_COUNT(PLAYING) = BLOCK_SAMPLES;
    DMA_CTRL(PLAYING) = DMA_ENABLE | DMA_WORDS | DMA_STEP_READ | DMA_CHAIN_TO(SWAPPING) | DMA_PACE_TIMER0;
    DMA_READ_ADDR(SWAPPING) = (uint32_t)buffer_addresses;
    DMA_WRITE_ADDR(SWAPPING) = (uint32_t)&DMA_READ_ADDR_TRIG(PLAYING);
    DMA_TRANS_COUNT(SWAPPING) = 1;
    DMA_CTRL(SWAPPING) =
        DMA_ENABLE | DMA_WORDS | DMA_STEP_READ | DMA_RING_OF_8_BYTES | DMA_CHAIN_TO(SWAPPING) | DMA_UNPACED;

    /* Decoding a frame takes longer than the UART's FIFO lasts, so the UART must be able to interrupt it. */
    NVIC_PRIORITIES(IRQ_DMA0) = (uint32_t)LOW_PRIORITY << 8 * (IRQ_DMA0 % 4);
    DMA_INTE0 = 1 << PLAYING;
    NVIC_ENABLE = 1 << IRQ_DMA0;
    __asm__ volatile("dmb" ::: "memory");
    DMA_MULTI_CHAN_TRIGGER = 1 << SWAPPING;
}
