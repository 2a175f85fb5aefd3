/* The 256 bytes that the boot ROM copies to RAM, checks and runs. They map the flash with the plain serial read
 * command, which every flash chip knows, and enter the program. The build fills in the CRC. */
    .syntax unified
    .thumb
    .section .second_stage, "ax"

    .equ SSI, 0x18000000
    .equ CTRLR0, 0x00
    .equ CTRLR1, 0x04
    .equ SSIENR, 0x08
    .equ BAUDR, 0x14
    .equ SPI_CTRLR0, 0xf4

    ldr r3, =SSI
    movs r2, #0
    str r2, [r3, #SSIENR]
    movs r0, #4             /* 31.25 MHz later on; command 0x03 is rated to 50 */
    str r0, [r3, #BAUDR]
    ldr r0, =0x001f0300     /* one data line, 32-bit frames, send then read */
    str r0, [r3, #CTRLR0]
    ldr r0, =0x03000218     /* command 0x03 in 8 bits, then 24 address bits */
    ldr r1, =SSI + SPI_CTRLR0
    str r0, [r1]
    str r2, [r3, #CTRLR1]
    movs r0, #1
    str r0, [r3, #SSIENR]

    ldr r0, =0x10000100     /* the vector table in flash */
    ldr r1, =0xe000ed08     /* VTOR */
    str r0, [r1]
    ldm r0, {r0, r1}
    msr msp, r0
    bx r1

    .ltorg
    .org 256
