/* RAM is limited to 32 KB on purpose: the link fails if the program, its data and its stack outgrow that. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 2M
    RAM (rwx) : ORIGIN = 0x20000000, LENGTH = 32K
}

ENTRY(reset)

SECTIONS {
    .boot : {
        KEEP(*(.second_stage))
        KEEP(*(.boot_vectors))
        *(.reset)
        . = ALIGN(4);
    } > FLASH

    /* The stack lies lowest, so that an overflow faults instead of spoiling the program. */
    .stack (NOLOAD) : {
        . += 7K;
        stack_top = .;
    } > RAM

    .ram : {
        ram_start = .;
        KEEP(*(.ram_vectors))
        *(.text*)
        *(.rodata*)
        *(.data*)
        . = ALIGN(4);
        ram_image_end = .;
    } > RAM AT > FLASH
    ram_image = LOADADDR(.ram);

    /* `hectovox firmware` appends the voice and the messages here. */
    flash_contents = ram_image + SIZEOF(.ram);

    .bss (NOLOAD) : {
        *(.bss*)
        . = ALIGN(4);
        zeroed_end = .;
    } > RAM

    /DISCARD/ : { *(.ARM.exidx*) }
}
