/* QEMU's MPS2 boards have 4 MB of RAM at 0. It loads the data there and clears the rest, so the
 * start-up code need not. */
ENTRY(reset)
SECTIONS {
    .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
    .ARM.exidx : { *(.ARM.exidx*) }
    .data ALIGN(4096) : { *(.data*) }
    .bss : { *(.bss*) }
    stack_top = 0x400000;
}
