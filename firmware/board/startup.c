/* From reset to firmware_main(). Everything but the reset handler runs from RAM, where no cache miss can stall it. */
#include <stddef.h>

#include "board.h"

/* From pico.ld. */
extern uint32_t ram_image[], ram_start[], ram_image_end[], zeroed_end[], stack_top[];

typedef void (*handler)(void);
enum { VECTOR_NMI = 2, VECTOR_HARD_FAULT = 3, VECTOR_IRQ0 = 16 };

/* After a fault the DMA would repeat its last 20 ms for ever, so let go of the speaker. */
static void fault(void) {
    GPIO_CTRL(PIN_SOUND) = FUNCTION_NONE;
    GPIO_CTRL(PIN_SOUND_INVERTED) = FUNCTION_NONE;
    for (;;) __asm__ volatile("wfi");
}

static const handler vectors[VECTOR_IRQ0 + IRQ_COUNT] __attribute__((section(".ram_vectors"), aligned(256))) = {
    [VECTOR_NMI] = fault,
    [VECTOR_HARD_FAULT] = fault,
    [VECTOR_IRQ0 + IRQ_DMA0] = sound_interrupt,
    [VECTOR_IRQ0 + IRQ_UART1] = serial_interrupt,
};

void __attribute__((section(".reset"))) reset(void) {
    const uint32_t *from = ram_image;
    volatile uint32_t *to = ram_start; /* volatile, or the loops become calls into RAM that is not yet filled */
    while (to < ram_image_end) *to++ = *from++;
    while (to < zeroed_end) *to++ = 0;
    VTOR = (uint32_t)vectors;
    __asm__ volatile("dsb\n isb" ::: "memory");
    firmware_main();
}

static const struct {
    uint32_t *stack;
    handler reset;
} boot_vectors __attribute__((section(".boot_vectors"), used)) = {stack_top, reset};

/* The compiler calls these two, and there is no C library. */
void *memset(void *to, int value, size_t count) {
    for (volatile uint8_t *byte = to; count > 0; count--) *byte++ = (uint8_t)value;
    return to;
}

void *memcpy(void *to, const void *from, size_t count) {
    const uint8_t *source = from;
    for (volatile uint8_t *byte = to; count > 0; count--) *byte++ = *source++;
    return to;
}
