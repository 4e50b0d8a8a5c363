/* Runs one instruction on the processor that this program is on. */
#include "asl_model.h"

#define WINDOW_START 0x10000000ul
#define WINDOW_SIZE 0x10000ul
/* An instruction can stand this far to either side of the window, so that a literal load reaches it. */
#define CODE_REACH 0x200000ul

void cpu_start(void);
int cpu_has(const char *feature);
/* The name of the i-th feature that cpu_has knows, or null past the last. */
const char *cpu_feature(unsigned i);
/* Whether the processor now has that length, in bits. */
int cpu_set_length(int streaming, unsigned bits);
/* The window's tags, one for each 16 bytes. */
void cpu_store_tags(const uint8_t *tags);
void cpu_load_tags(uint8_t *tags);
/* Changes the state in place. Gives 0 if the instruction completed, else the signal that it raised. */
int cpu_run(uint32_t opcode, struct asl_state *state);
