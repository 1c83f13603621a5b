/* The player on a bare Cortex-M. It prints and exits by semihosting: the operation is in r0, and
 * its argument in r1. */
#define SYS_WRITE0 0x04
#define SYS_EXIT 0x18
#define APPLICATION_EXIT 0x20026
#define RUN_TIME_ERROR 0x20023
#define CPACR 0xe000ed88
#define FPU_ACCESS (0xf << 20)

    .syntax unified
    .thumb

    .section .vectors, "a"
    .word stack_top, reset, fault /* NMI */, fault /* hard fault */

    .text
    .global reset, print_text

    .thumb_func
reset:
#ifdef __ARM_FP
    ldr r0, =CPACR
    ldr r1, =FPU_ACCESS
    str r1, [r0]
    dsb
    isb
#endif
    bl play_all
    ldr r1, =APPLICATION_EXIT
    cbz r0, leave
    .thumb_func
fault:
    ldr r1, =RUN_TIME_ERROR
leave:
    movs r0, #SYS_EXIT
    bkpt 0xab

    .thumb_func
print_text:
    mov r1, r0
    movs r0, #SYS_WRITE0
    bkpt 0xab
    bx lr
