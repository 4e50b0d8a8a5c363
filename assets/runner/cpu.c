/* The instruction stands alone among undefined words, so whatever comes after it raises a signal,
   and that signal's context is the state that it left. */
#define _GNU_SOURCE
#include "cpu.h"
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

/* Linux's numbers, spelt out because older headers lack the newer ones. */
enum { SET_SVE_LENGTH = 50, SET_SME_LENGTH = 63 };
enum { FP_RECORD = 0x46508001, SVE_RECORD = 0x53564501, ZA_RECORD = 0x54366345 };
enum { ZT_RECORD = 0x5a544e01, EXTRA_RECORD = 0x45585401 };

/* Arm's names, by their bit in AT_HWCAP, or 64 more than their bit in AT_HWCAP2. */
static const struct { const char *name; int bit; } FEATURES[] = {
  {"FP", 0}, {"AdvSIMD", 1}, {"AES", 3}, {"PMULL", 4}, {"SHA1", 5}, {"SHA256", 6}, {"CRC32", 7}, {"LSE", 8},
  {"LOR", 8}, {"FP16", 9}, {"RDM", 12}, {"JSCVT", 13}, {"FCMA", 14}, {"LRCPC", 15}, {"SHA3", 17}, {"SM3", 18},
  {"SM4", 19}, {"DotProd", 20}, {"SHA512", 21}, {"SVE", 22}, {"FHM", 23}, {"DIT", 24}, {"LSE2", 25},
  {"LRCPC2", 26}, {"FlagM", 27}, {"SSBS", 28}, {"SB", 29}, {"PAuth", 30}, {"GCS", 32}, {"CMPBR", 33},
  {"FPRCVT", 34}, {"F8F32MM", 35}, {"F8F16MM", 36}, {"SVE_F16F32MM", 37}, {"SVE_AES2", 39},
  {"SVE_BFSCALE", 40}, {"SVE2p2", 41}, {"SME2p2", 42}, {"SSVE_BitPerm", 43}, {"SSVE_AES", 44},
  {"SSVE_FEXPA", 45}, {"SME_TMOP", 46}, {"SME_MOP4", 47},
  {"SVE2", 65}, {"SVE_AES", 66}, {"SVE_PMULL128", 67}, {"SVE_BitPerm", 68}, {"SVE_SHA3", 69}, {"SVE_SM4", 70},
  {"FlagM2", 71}, {"FRINTTS", 72}, {"F32MM", 74}, {"F64MM", 75}, {"I8MM", 77}, {"BF16", 78}, {"DGH", 79},
  {"BTI", 81}, {"MTE", 82}, {"MTE2", 82}, {"AFP", 84}, {"RPRES", 85}, {"SME", 87}, {"SME_I16I64", 88},
  {"SME_F64F64", 89}, {"SME_FA64", 94}, {"WFxT", 95}, {"EBF16", 96}, {"CSSC", 98}, {"RPRFM", 99},
  {"SVE2p1", 100}, {"SME2", 101}, {"SME2p1", 102}, {"SME_B16B16", 105}, {"SME_F16F16", 106}, {"MOPS", 107},
  {"HBC", 108}, {"SVE_B16B16", 109}, {"LRCPC3", 110}, {"LSE128", 111}, {"FPMR", 112}, {"LUT", 113},
  {"FAMINMAX", 114}, {"FP8", 115}, {"FP8FMA", 116}, {"FP8DOT4", 117}, {"FP8DOT2", 118}, {"SME_LUTv2", 121},
  {"SME_F8F16", 122}, {"SME_F8F32", 123}, {"SSVE_FP8FMA", 124}, {"SSVE_FP8DOT4", 125}, {"SSVE_FP8DOT2", 126},
};

struct record { uint32_t magic, size; };
struct fp_record { struct record head; uint32_t fpsr, fpcr; uint8_t v[32][16]; };
struct vector_record { struct record head; uint16_t length, flags, reserved[2]; uint8_t data[]; };
struct extra_record { struct record head; struct record *rest; };

extern void enter(const void *z, const void *p, const void *rows, const void *zt0, uint64_t flags);
extern const char entered[];

static const struct state *input;
static struct state *output;
static sigjmp_buf finished;

const char *cpu_feature(unsigned i) {
  return i < sizeof FEATURES / sizeof *FEATURES ? FEATURES[i].name : NULL;
}

int cpu_has(const char *feature) {
  for (unsigned i = 0; cpu_feature(i); i++) {
    int bit = FEATURES[i].bit;
    if (!strcmp(feature, FEATURES[i].name)) return getauxval(bit < 64 ? AT_HWCAP : AT_HWCAP2) >> bit % 64 & 1;
  }
  return 0;
}

int cpu_set_length(int streaming, unsigned bits) {
  if (!cpu_has(streaming ? "SME" : "SVE")) return bits == 128;
  int result = prctl(streaming ? SET_SME_LENGTH : SET_SVE_LENGTH, bits / 8ul, 0ul, 0ul, 0ul);
  return result >= 0 && (result & 0xffffu) == bits / 8;
}

static void *find_record(mcontext_t *context, uint32_t magic) {
  struct record *record = (struct record *)context->__reserved;
  while (record->magic && record->magic != magic) {
    if (record->magic == EXTRA_RECORD) record = ((struct extra_record *)record)->rest;
    else record = (struct record *)((char *)record + record->size);
  }
  return record->magic ? record : NULL;
}

/* A record that is only a header says that the registers are not in use. */
static struct vector_record *find_vectors(mcontext_t *context, uint32_t magic) {
  struct vector_record *record = find_record(context, magic);
  return record && record->head.size > sizeof *record ? record : NULL;
}

static void launch(mcontext_t *context) {
  struct fp_record *fp = find_record(context, FP_RECORD);
  memcpy(context->regs, input->x, sizeof input->x);
  context->sp = input->sp;
  context->pc = input->pc;
  context->pstate = (context->pstate & ~0xf0000000ul) | input->nzcv << 28;
  fp->fpcr = input->fpcr;
  fp->fpsr = input->fpsr;
}

static void capture(mcontext_t *context) {
  struct fp_record *fp = find_record(context, FP_RECORD);
  struct vector_record *sve = find_vectors(context, SVE_RECORD);
  struct vector_record *za = find_vectors(context, ZA_RECORD);
  struct vector_record *zt = find_vectors(context, ZT_RECORD);
  memset(output, 0, sizeof *output);
  memcpy(output->x, context->regs, sizeof output->x);
  output->sp = context->sp;
  output->pc = context->pc;
  output->nzcv = context->pstate >> 28 & 15;
  output->fpcr = fp->fpcr;
  output->fpsr = fp->fpsr;
  output->sm = sve && sve->flags & 1;
  output->za = za != NULL;
  for (int i = 0; i < 32; i++) {
    if (sve) memcpy(output->z[i], sve->data + i * sve->length, sve->length);
    else memcpy(output->z[i], fp->v[i], 16);
  }
  for (int i = 0; sve && i < 17; i++)
    memcpy(output->p[i], sve->data + 32 * sve->length + i * sve->length / 8, sve->length / 8);
  for (int i = 0; za && i < za->length; i++) memcpy(output->rows[i], za->data + i * za->length, za->length);
  if (zt) memcpy(output->zt0, zt->data, sizeof output->zt0);
}

static void on_signal(int number, siginfo_t *info, void *user_context) {
  mcontext_t *context = &((ucontext_t *)user_context)->uc_mcontext;
  (void)info;
  if (!input) _exit(128 + number);
  if (context->pc == (uintptr_t)entered) {
    launch(context);
    return;
  }
  capture(context);
  siglongjmp(finished, number);
}

static void map(uintptr_t start, size_t size, int protection) {
  if (mmap((void *)start, size, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED) return;
  perror("mmap");
  exit(1);
}

void cpu_start(void) {
  static char stack[1 << 20] __attribute__((aligned(16)));
  struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  const int signals[] = {SIGILL, SIGTRAP, SIGSEGV, SIGBUS, SIGFPE};
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  for (unsigned i = 0; i < sizeof signals / sizeof *signals; i++) sigaction(signals[i], &action, NULL);
  map(WINDOW_START - CODE_REACH, WINDOW_SIZE + 2 * CODE_REACH, PROT_NONE);
  map(WINDOW_START, WINDOW_SIZE, PROT_READ | PROT_WRITE);
}

int cpu_run(uint32_t opcode, const struct state *before, struct state *after) {
  const size_t page_size = getpagesize();
  const uintptr_t page = before->pc & -page_size;
  const int scalable = before->sm || cpu_has("SVE");
  const int has_ffr = before->sm ? cpu_has("SME_FA64") : scalable;
  const uint64_t flags = before->sm | before->za << 1 | scalable << 2 | has_ffr << 3 | cpu_has("SME2") << 4;
  map(page, page_size, PROT_READ | PROT_WRITE);
  *(uint32_t *)before->pc = opcode;
  mprotect((void *)page, page_size, PROT_READ | PROT_EXEC);
  __builtin___clear_cache((char *)before->pc, (char *)before->pc + 4);
  input = before;
  output = after;
  const int number = sigsetjmp(finished, 1);
  if (!number) enter(before->z, before->p, before->rows, before->zt0, flags);
  input = NULL;
  map(page, page_size, PROT_NONE);
  return after->pc == before->pc ? number : 0;
}
