/* A model for `asl diff` whose answers come from the processor that it runs on, real or emulated. */
#define _GNU_SOURCE
#include "cpu.h"
#include <signal.h>

static uint32_t opcode;
static struct asl_state *state;

/* System calls and system instructions could harm this program or its host, so only a known few run. */
static int is_safe(void) {
  if (opcode >> 24 == 0xd4) return (opcode & 0xffe0001f) == 0xd4200000; /* BRK */
  if (opcode >> 24 != 0xd5) return 1;
  if ((opcode & 0xffffffdf) == 0xd503205f) return 0;                    /* WFE and WFI may sleep */
  const uint32_t moved = opcode & 0xffdfffe0;
  return (opcode & 0xffffe01f) == 0xd503201f                            /* hints and barriers */
      || (opcode & 0xffffff9f) == 0xd500401f                            /* CFINV, XAFLAG, AXFLAG */
      || (opcode & 0xfffff8ff) == 0xd503407f                            /* SMSTART, SMSTOP */
      || moved == 0xd51b4200 || moved == 0xd51b4400 || moved == 0xd51b4420  /* NZCV, FPCR, FPSR */
      || moved == 0xd51b4440 || moved == 0xd51b4240;                    /* FPMR, SVCR */
}

/* Linux gives each process keys that a case cannot set, so no case can hold a pointer that passes. */
static int authenticates(void) {
  const unsigned hint = (opcode & 0xfffff01f) == 0xd503201f ? opcode >> 5 & 127 : 0;
  return (opcode & 0xffffd000) == 0xdac11000                                          /* AUT */
      || (opcode & 0xff200400) == 0xf8200400 || (opcode & 0xfe00f800) == 0xd6000800   /* loads, branches */
      || hint == 12 || hint == 14 || (hint >= 28 && hint <= 31);
}

static int uses_tag_memory(void) {
  return (opcode & 0xff200000) == 0xd9200000 || (opcode & 0xfe400000) == 0x68000000   /* LDG, STG, STGP */
      || (opcode & 0xffe00c00) == 0x1dc00400;                                         /* SETG */
}

/* No signal would ever follow it. */
static int may_branch_to_itself(void) {
  const unsigned n = opcode >> 5 & 31;
  return (opcode & 0x7fffffff) == 0x14000000 || (opcode & 0xffffffe0) == 0x54000000   /* B, BL, B.cond */
      || (opcode & 0x7effffe0) == 0x34000000 || (opcode & 0x7e07ffe0) == 0x36000000   /* CBZ, TBZ */
      || (opcode & 0x7e003fe0) == 0x74000000                                          /* CB<cc> */
      || (opcode >> 24 == 0xd6 && n < 31 && state->x[n] << 8 == state->pc << 8);      /* BR, BLR, RET */
}

static const char *refusal(void) {
  if (state->isa != ASL_A64) return "this runner is for A64";
  if (may_branch_to_itself()) return "a branch to itself is not run";
  if ((opcode & 0xffe0fc00) == 0x9ac01000 && cpu_has("MTE")) return "IRG's tag is random";
  if (authenticates() && cpu_has("PAuth")) return "whether a pointer passes depends on secret keys";
  if (!is_safe()) return "system calls and most system instructions are not run";
  if (!cpu_set_length(0, state->vl) || !cpu_set_length(1, state->svl)) return "no such vector length";
  if ((state->sm || state->za) && !cpu_has("SME")) return "the processor has no SME";
  const int below = WINDOW_START - 1 - state->pc < CODE_REACH;
  const int above = state->pc - (WINDOW_START + WINDOW_SIZE) < CODE_REACH;
  return state->pc % 4 == 0 && (below || above) ? NULL : "PC must be within 2 MiB of the window, and outside it";
}

static enum asl_outcome run(struct asl_case *c) {
  opcode = c->opcode, state = &c->state;
  if ((c->message = refusal())) return ASL_UNSUPPORTED;
  const uint64_t pc = state->pc;
  const int has_tags = uses_tag_memory() && cpu_has("MTE");
  if (has_tags) cpu_store_tags(c->tags);
  const int number = cpu_run(opcode, state);
  if (has_tags) cpu_load_tags(c->tags);
  /* When CPY or SET finds its registers in the wrong form, Linux goes back to where the prologue would be. */
  if ((opcode & 0x3b200c00) == 0x19000400 && state->pc < pc) return c->message = "out of sequence", ASL_TRAP;
  if (!number) return ASL_OK;
  c->message = strsignal(number);
  return number == SIGILL ? ASL_UNDEFINED : number == SIGBUS || number == SIGSEGV ? ASL_FAULT : ASL_TRAP;
}

static void declare_lengths(FILE *out, const char *key, int streaming) {
  const char *comma = "";
  fprintf(out, "],\"%s\":[", key);
  for (unsigned bits = 128; bits <= 8 * ASL_MAX_VECTOR; bits *= 2)
    if (cpu_set_length(streaming, bits)) fprintf(out, "%s%u", comma, bits), comma = ",";
}

/* Whether an instruction runs with these bits of FPCR set, and keeps them. It is given 1.0 in S0. */
static struct asl_state trial;
static int runs_with(uint32_t instruction, uint64_t fpcr) {
  const float one = 1;
  trial = (struct asl_state){.vl = 128, .pc = WINDOW_START + WINDOW_SIZE, .fpcr = fpcr};
  memcpy(trial.z[0], &one, sizeof one);
  return cpu_set_length(0, 128) && !cpu_run(instruction, &trial) && trial.fpcr == fpcr;
}

/* QEMU has some features that it leaves out of HWCAP, and XS has no bit there. */
static int shows(const char *feature) {
  enum { NOP = 0xd503201f, DSB_NXS = 0xd503323f, FRECPE = 0x5ea1d800, AH = 1 << 1, EBF = 1 << 13 };
  if (!strcmp(feature, "XS")) return runs_with(DSB_NXS, 0);
  if (!strcmp(feature, "AFP")) return runs_with(NOP, AH);
  if (!strcmp(feature, "EBF16")) return runs_with(NOP, EBF);
  /* The estimate of 1/1 is 0x3f7f8000 with 8 bits of precision, and 0x3f7ff000 with 12. */
  return runs_with(FRECPE, AH) && trial.z[0][1] == 0xf0;
}

static const char *declarations(void) {
  static const char *const TRIED[] = {"XS", "AFP", "EBF16", "RPRES"};
  static struct asl_state misaligned = {.vl = 128, .pc = WINDOW_START + WINDOW_SIZE, .sp = WINDOW_START + 8};
  const uint32_t load_from_sp = 0xf94003e0;
  const char *comma = "";
  char *text;
  size_t length;
  FILE *out = open_memstream(&text, &length);
  fprintf(out, "\"linuxProcess\":true,\"checkStackAlignment\":%s,", cpu_run(load_from_sp, &misaligned) ? "true" : "false");
  fprintf(out, "\"code\":{\"start\":%lu,\"size\":%lu},", WINDOW_START - CODE_REACH, WINDOW_SIZE + 2 * CODE_REACH);
  fputs("\"extraState\":[\"fpmr\",\"tags\"],\"secretKeys\":true,\"features\":[", out);
  for (unsigned i = 0; cpu_feature(i); i++)
    if (cpu_has(cpu_feature(i))) fprintf(out, "%s\"%s\"", comma, cpu_feature(i)), comma = ",";
  for (unsigned i = 0; i < sizeof TRIED / sizeof *TRIED; i++)
    if (!cpu_has(TRIED[i]) && shows(TRIED[i])) fprintf(out, ",\"%s\"", TRIED[i]);
  declare_lengths(out, "vectorLengths", 0);
  declare_lengths(out, "streamingVectorLengths", 1);
  fputc(']', out);
  fclose(out);
  return text;
}

int main(void) {
  cpu_start();
  return asl_serve(run, declarations(), (void *)WINDOW_START, WINDOW_START, WINDOW_SIZE);
}
