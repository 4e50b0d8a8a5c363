/* Runs one instruction on the processor that this program is on. */
#include <stdint.h>

#define MAX_VECTOR 256 /* bytes */
#define WINDOW_START 0x10000000ul
#define WINDOW_SIZE 0x10000ul
/* An instruction can stand this far to either side of the window, so that a literal load reaches it. */
#define CODE_REACH 0x200000ul

struct state {
  uint64_t vl, svl, sm, za; /* lengths in bits */
  uint64_t x[31], sp, pc, nzcv, fpcr, fpsr;
  uint8_t z[32][MAX_VECTOR];
  uint8_t p[17][MAX_VECTOR / 8]; /* the last is FFR */
  uint8_t zt0[64];
  uint8_t rows[MAX_VECTOR][MAX_VECTOR];
};

void cpu_start(void);
int cpu_has(const char *feature);
/* The name of the i-th feature that cpu_has knows, or null past the last. */
const char *cpu_feature(unsigned i);
/* Whether the processor now has that length, in bits. */
int cpu_set_length(int streaming, unsigned bits);
/* Gives 0 if the instruction completed, else the signal that it raised. */
int cpu_run(uint32_t opcode, const struct state *before, struct state *after);
