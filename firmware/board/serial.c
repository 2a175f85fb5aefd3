/* UART1, receiving only, at 115,200 baud with 8 data bits, no parity and one stop bit. */
#include "board.h"

enum {
    BAUD = 115200,
    DIVISOR_64THS = (4 * SYSTEM_CLOCK_HZ + BAUD / 2) / BAUD,
    EIGHT_BITS_WITH_FIFO = 0x70,
    ENABLE_RECEIVER = 0x201,
    RECEIVER_EMPTY = 1 << 4,
    /* A short packet never fills the FIFO to its trigger level, so the time-out is needed too. */
    ON_LEVEL_OR_TIME_OUT = 0x50,
};

/* Holds 22 ms of bytes at full speed, and is emptied every 10 ms. The indices wrap with it. */
static volatile uint8_t ring[256], written, taken;

void serial_start(void) {
    restart_blocks(RESET_UART1);
    /* With the pad's default pull-down, a loose wire would look like an endless break. */
    PAD(PIN_SERIAL_IN) = PAD_INPUT | PAD_4_MA | PAD_PULL_UP | PAD_SCHMITT;
    GPIO_CTRL(PIN_SERIAL_IN) = FUNCTION_UART;
    UART1_IBRD = DIVISOR_64THS / 64;
    UART1_FBRD = DIVISOR_64THS % 64;
    UART1_LCR_H = EIGHT_BITS_WITH_FIFO; /* this write latches the divisor */
    UART1_IMSC = ON_LEVEL_OR_TIME_OUT;
    UART1_CR = ENABLE_RECEIVER;
    NVIC_ENABLE = 1 << IRQ_UART1;
}

/* Bytes with line errors go on like any others, and bytes that find no room are dropped: the packet's CRC tells. */
void serial_interrupt(void) {
    UART1_ICR = ON_LEVEL_OR_TIME_OUT;
    while (!(UART1_FR & RECEIVER_EMPTY)) {
        ring[written] = (uint8_t)UART1_DR;
        if ((uint8_t)(written + 1) != taken) written++;
    }
}

int serial_read(void) {
    if (taken == written) return -1;
    int byte = ring[taken];
    taken++;
    return byte;
}
