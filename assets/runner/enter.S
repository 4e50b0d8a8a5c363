// enter(z, p, rows, zt0, flags, fpmr): loads the vector state and stops at a breakpoint. The handler of that
// signal sets the general registers and PC, which no sequence of instructions could do all at once.
#define STREAMING 0
#define ZA_ON 1
#define SCALABLE 2
#define HAS_FFR 3
#define HAS_ZT0 4
#define HAS_FPMR 5

        .arch armv8-a+sve+sme
        .text
        .global enter, entered
enter:
        tbz     x4, #STREAMING, 1f
        smstart sm
1:      tbz     x4, #HAS_FPMR, 6f
        msr     s3_3_c4_c4_2, x5
6:      tbz     x4, #ZA_ON, 3f
        smstart za
        rdsvl   x5, #1
        mov     w12, #0
2:      ldr     za[w12, 0], [x2]
        add     x2, x2, #256
        add     w12, w12, #1
        cmp     w12, w5
        b.lo    2b
        tbz     x4, #HAS_ZT0, 3f
        .inst   0xe11f8060              // ldr zt0, [x3], which older assemblers lack
3:      tbnz    x4, #SCALABLE, 4f
        .irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        ldr     q\n, [x0, #256 * \n]
        .endr
        b       entered
4:      tbz     x4, #HAS_FFR, 5f
        add     x5, x1, #32 * 16
        ldr     p0, [x5]
        wrffr   p0.b
5:      .irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
        ldr     p\n, [x1]
        add     x1, x1, #32
        .endr
        .irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        ldr     z\n, [x0]
        add     x0, x0, #256
        .endr
entered:
        brk     #0

        .section .note.GNU-stack, "", %progbits
