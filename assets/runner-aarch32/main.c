/* A model of A32 and T32 for `asl diff`, whose answers come from the processor that it runs on, real or emulated.
   The handler of one signal sets the whole state and returns to the instruction. That stands alone among undefined
   words, so whatever comes after it raises another signal, whose context is the state that it left. */
#define _GNU_SOURCE
#include "asl_model.h"
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

#define WINDOW_START 0x10000000ul
#define WINDOW_SIZE 0x10000ul
/* An instruction can stand this far to either side of the window, so that a literal load reaches it. */
#define CODE_REACH 0x200000ul
#define PAGE 4096ul
#define THUMB_BKPT 0xbe00
#define CPSR_THUMB 0x20ul
/* The flags, Q, GE, IT and T. */
#define CPSR_OF_CASE 0xfe0ffc20ul

/* The first record of uc_regspace. */
struct vfp_record { uint32_t magic, size; uint64_t d[32]; uint32_t fpscr; };

/* Linux tells of few features, so each is tried by an A32 instruction that is UNDEFINED without it. */
static const struct { const char *name; uint32_t opcode; } FEATURES[] = {
  {"AES", 0xf3b00300}, {"PMULL", 0xf2a00e00}, {"SHA1", 0xf3b902c0}, {"SHA256", 0xf3ba03c0}, {"CRC32", 0xe1000040},
  {"RDM", 0xf3100b10}, {"FP16", 0xee300900}, {"DotProd", 0xfc200d00}, {"FHM", 0xfc200810}, {"JSCVT", 0xeeb90bc0},
  {"FCMA", 0xfc900800}, {"AA32BF16", 0xfc000d00}, {"AA32I8MM", 0xfc200c40}, {"SB", 0xf57ff070}, {"PAN", 0xf1100000},
};

static struct asl_state *state;
static volatile sig_atomic_t launched;
static sigjmp_buf finished;

static void launch(mcontext_t *context, struct vfp_record *vfp) {
  unsigned long *const r = &context->arm_r0;
  for (int i = 0; i < 15; i++) r[i] = state->r[i];
  context->arm_pc = state->pc;
  context->arm_cpsr = (context->arm_cpsr & ~CPSR_OF_CASE) | state->nzcv << 28 | state->q << 27 | (state->it & 3) << 25
                    | state->ge << 16 | state->it >> 2 << 10 | (state->isa == ASL_T32 ? CPSR_THUMB : 0);
  memcpy(vfp->d, state->d, sizeof vfp->d);
  vfp->fpscr = state->fpscr;
}

static void capture(const mcontext_t *context, const struct vfp_record *vfp) {
  const unsigned long *const r = &context->arm_r0, cpsr = context->arm_cpsr;
  for (int i = 0; i < 15; i++) state->r[i] = r[i];
  state->pc = context->arm_pc;
  state->nzcv = cpsr >> 28, state->q = cpsr >> 27 & 1, state->ge = cpsr >> 16 & 15, state->e = cpsr >> 9 & 1;
  state->it = (cpsr >> 25 & 3) | (cpsr >> 8 & 0xfc);
  state->isa = cpsr & CPSR_THUMB ? ASL_T32 : ASL_A32;
  memcpy(state->d, vfp->d, sizeof vfp->d);
  state->fpscr = vfp->fpscr;
}

static void on_signal(int number, siginfo_t *info, void *user_context) {
  ucontext_t *const context = user_context;
  struct vfp_record *const vfp = (struct vfp_record *)context->uc_regspace;
  (void)info;
  if (!state) _exit(128 + number);
  if (!launched) {
    launched = 1;
    launch(&context->uc_mcontext, vfp);
    return;
  }
  capture(&context->uc_mcontext, vfp);
  siglongjmp(finished, number);
}

static void map(uintptr_t start, size_t size, int protection) {
  if (mmap((void *)start, size, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED) return;
  perror("mmap");
  exit(1);
}

/* All ones is undefined in both sets. In an IT block that might be skipped, and a breakpoint never is. */
static void place(uint32_t opcode, const struct asl_state *at) {
  uint16_t *next = (uint16_t *)(uintptr_t)at->pc;
  const int is_it = opcode >> 8 == 0xbf && opcode & 15;
  if (at->isa == ASL_A32) {
    *(uint32_t *)next = opcode;
    return;
  }
  if (opcode > 0xffff) *next++ = opcode >> 16;
  *next++ = opcode;
  if (is_it || at->it & 7) *next = THUMB_BKPT;
}

/* Changes the state in place. Gives 0 if the instruction completed, else the signal that it raised. */
static int execute(uint32_t opcode, struct asl_state *given) {
  const uintptr_t pc = given->pc, page = pc & -PAGE;
  const size_t size = (pc + 5) / PAGE == pc / PAGE ? PAGE : 2 * PAGE;
  map(page, size, PROT_READ | PROT_WRITE);
  memset((void *)page, 0xff, size);
  place(opcode, given);
  mprotect((void *)page, size, PROT_READ | PROT_EXEC);
  __builtin___clear_cache((char *)page, (char *)page + size);
  state = given, launched = 0;
  const int number = sigsetjmp(finished, 1);
  if (!number) __asm__ volatile("udf #0" ::: "memory");
  state = NULL;
  map(page, size, PROT_NONE);
  return given->pc == pc ? number : 0;
}

static const char *refusal(uint32_t opcode, const struct asl_state *at) {
  const int is_a32 = at->isa == ASL_A32, is_wide = is_a32 || opcode > 0xffff;
  const int is_svc = is_a32 ? (opcode >> 24 & 15) == 15 && opcode >> 28 != 15 : opcode >> 8 == 0xdf;
  /* An emulator may take HLT for a call of its host. */
  const int is_hlt = is_a32 ? (opcode & 0x0ff000f0) == 0x01000070 : opcode >> 6 == 0x2ea;
  const int is_coprocessor = is_wide && (opcode & 0x0c000e00) == 0x0c000e00 && (opcode >> 24 & 15) != 15
                          && (is_a32 ? opcode >> 28 != 15 : opcode >> 28 == 14);
  const uint64_t last = at->pc + 6; /* of the instruction and the breakpoint after it */
  const int below = at->pc >= WINDOW_START - CODE_REACH && last <= WINDOW_START;
  const int above = at->pc >= WINDOW_START + WINDOW_SIZE && last <= WINDOW_START + WINDOW_SIZE + CODE_REACH;
  if (at->isa == ASL_A64) return "this runner is for A32 and T32";
  if (is_svc || is_hlt || is_coprocessor) return "system calls and system registers are not run";
  if (at->e) return "a signal's handler cannot make data big-endian";
  return at->pc % (is_a32 ? 4 : 2) == 0 && (below || above) ? NULL : "PC must be within 2 MiB of the window, and outside it";
}

static enum asl_outcome run(struct asl_case *c) {
  /* Linux also makes SIGTRAP of three undefined opcodes. */
  const int is_bkpt = c->state.isa == ASL_A32 ? (c->opcode & 0x0ff000f0) == 0x01200070 : c->opcode >> 8 == 0xbe;
  if ((c->message = refusal(c->opcode, &c->state))) return ASL_UNSUPPORTED;
  const int number = execute(c->opcode, &c->state);
  if (!number) return ASL_OK;
  c->message = strsignal(number);
  if (number == SIGILL || (number == SIGTRAP && !is_bkpt)) return ASL_UNDEFINED;
  return number == SIGBUS || number == SIGSEGV ? ASL_FAULT : ASL_TRAP;
}

/* A branch to any code but this program's own must fault. */
static void forbid_other_code(void) {
  FILE *maps = fopen("/proc/self/maps", "r");
  unsigned long start, end;
  char rights[5];
  while (maps && fscanf(maps, "%lx-%lx %4s%*[^\n]", &start, &end, rights) == 3) {
    const int is_own = (uintptr_t)run - start < end - start;
    if (rights[2] == 'x' && !is_own) mprotect((void *)start, end - start, PROT_READ | (rights[1] == 'w' ? PROT_WRITE : 0));
  }
  if (maps) fclose(maps);
}

static const char *declarations(void) {
  static struct asl_state trial;
  const char *comma = "";
  char *text;
  size_t length;
  FILE *out = open_memstream(&text, &length);
  fprintf(out, "\"linuxProcess\":true,\"code\":{\"start\":%lu,\"size\":%lu},\"features\":[", WINDOW_START - CODE_REACH,
          WINDOW_SIZE + 2 * CODE_REACH);
  for (unsigned i = 0; i < sizeof FEATURES / sizeof *FEATURES; i++) {
    trial.isa = ASL_A32, trial.pc = WINDOW_START + WINDOW_SIZE;
    if (!execute(FEATURES[i].opcode, &trial)) fprintf(out, "%s\"%s\"", comma, FEATURES[i].name), comma = ",";
  }
  fputc(']', out);
  fclose(out);
  return text;
}

int main(void) {
  static char stack[1 << 16] __attribute__((aligned(16)));
  const struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  const int signals[] = {SIGILL, SIGTRAP, SIGSEGV, SIGBUS, SIGFPE};
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  for (unsigned i = 0; i < sizeof signals / sizeof *signals; i++) sigaction(signals[i], &action, NULL);
  forbid_other_code();
  map(WINDOW_START - CODE_REACH, WINDOW_SIZE + 2 * CODE_REACH, PROT_NONE);
  map(WINDOW_START, WINDOW_SIZE, PROT_READ | PROT_WRITE);
  return asl_serve(run, declarations(), (void *)WINDOW_START, WINDOW_START, WINDOW_SIZE);
}
