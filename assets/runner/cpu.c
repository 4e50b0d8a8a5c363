/* The instruction stands alone among undefined words, so whatever comes after it raises a signal,
   and that signal's context is the state that it left. */
#define _GNU_SOURCE
#define ASL_TYPES_ONLY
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
enum { SET_SVE_LENGTH = 50, SET_TAG_CONTROL = 55, SET_SME_LENGTH = 63 };
enum { TAGGED_ADDRESSES = 1, ALL_TAGS_ALLOWED = 0xffff << 3, PROT_TAGGED = 0x20 };
enum { CONTROL_PROTECTION = 10 };
enum { FP_RECORD = 0x46508001, SVE_RECORD = 0x53564501, ZA_RECORD = 0x54366345 };
enum { ZT_RECORD = 0x5a544e01, FPMR_RECORD = 0x46504d52, EXTRA_RECORD = 0x45585401 };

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
struct fpmr_record { struct record head; uint64_t fpmr; };
struct extra_record { struct record head; struct record *rest; };

extern void enter(const void *z, const void *p, const void *rows, const void *zt0, uint64_t flags, uint64_t fpmr);
extern const char entered[];

static struct asl_state *state;
static struct { int sve, sme, sme2, fa64, fpmr; } has;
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
  static unsigned present[2];
  if (!(streaming ? has.sme : has.sve)) return bits == 128;
  if (bits == present[streaming]) return 1;
  int result = prctl(streaming ? SET_SME_LENGTH : SET_SVE_LENGTH, bits / 8ul, 0ul, 0ul, 0ul);
  present[streaming] = result < 0 ? 0 : 8 * (result & 0xffffu);
  return present[streaming] == bits;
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

/* By words, as an emulator runs the C library's vector code far more slowly. What `from` lacks becomes zero. */
static void copy(void *to, size_t size, const void *from, size_t present) {
  typedef uint64_t __attribute__((may_alias, aligned(1))) word;
  size_t i = 0;
  for (; i + 8 <= present; i += 8) *(volatile word *)((char *)to + i) = *(const word *)((const char *)from + i);
  for (; i < present; i++) ((volatile char *)to)[i] = ((const char *)from)[i];
  for (; i < size; i++) ((volatile char *)to)[i] = 0;
}

static void launch(mcontext_t *context) {
  struct fp_record *fp = find_record(context, FP_RECORD);
  copy(context->regs, 0, state->x, sizeof state->x);
  context->sp = state->sp;
  context->pc = state->pc;
  context->pstate = (context->pstate & ~0xf0000000ul) | state->nzcv << 28;
  fp->fpcr = state->fpcr;
  fp->fpsr = state->fpsr;
}

static void capture(mcontext_t *context) {
  struct fp_record *fp = find_record(context, FP_RECORD);
  struct fpmr_record *fpmr = find_record(context, FPMR_RECORD);
  struct vector_record *sve = find_vectors(context, SVE_RECORD);
  struct vector_record *za = find_vectors(context, ZA_RECORD);
  struct vector_record *zt = find_vectors(context, ZT_RECORD);
  const size_t was = (state->sm ? state->svl : state->vl) / 8, now = sve ? sve->length : 0;
  copy(state->x, 0, context->regs, sizeof state->x);
  state->sp = context->sp;
  state->pc = context->pc;
  state->nzcv = context->pstate >> 28 & 15;
  state->fpcr = fp->fpcr;
  state->fpsr = fp->fpsr;
  if (fpmr) state->fpmr = fpmr->fpmr;
  else if (has.fpmr) asm("mrs %0, s3_3_c4_c4_2" : "=r"(state->fpmr));
  state->sm = sve && sve->flags & 1;
  state->za = za != NULL;
  for (int i = 0; i < 32; i++) copy(state->z[i], was, sve ? sve->data + i * now : fp->v[i], sve ? now : 16);
  for (int i = 0; i < 17; i++)
    copy(i < 16 ? state->p[i] : state->ffr, was / 8, sve ? sve->data + 32 * now + i * now / 8 : NULL, now / 8);
  for (int i = 0; za && i < za->length; i++) copy(state->rows[i], 0, za->data + i * za->length, za->length);
  if (zt) copy(state->zt0, 0, zt->data, sizeof state->zt0);
}

static void on_signal(int number, siginfo_t *info, void *user_context) {
  mcontext_t *context = &((ucontext_t *)user_context)->uc_mcontext;
  if (!state) _exit(128 + number);
  if (context->pc == (uintptr_t)entered) {
    launch(context);
    return;
  }
  capture(context);
  /* Linux sends the guarded control stack's traps as SIGSEGV. They are no faults of memory. */
  siglongjmp(finished, number == SIGSEGV && info->si_code == CONTROL_PROTECTION ? SIGTRAP : number);
}

static void map(uintptr_t start, size_t size, int protection) {
  if (mmap((void *)start, size, protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED) return;
  perror("mmap");
  exit(1);
}

void cpu_start(void) {
  static char stack[1 << 20] __attribute__((aligned(16)));
  struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};
  const int signals[] = {SIGILL, SIGTRAP, SIGSEGV, SIGBUS, SIGFPE};
  has = (typeof(has)){cpu_has("SVE"), cpu_has("SME"), cpu_has("SME2"), cpu_has("SME_FA64"), cpu_has("FPMR")};
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  for (unsigned i = 0; i < sizeof signals / sizeof *signals; i++) sigaction(signals[i], &action, NULL);
  map(WINDOW_START - CODE_REACH, WINDOW_SIZE + 2 * CODE_REACH, PROT_NONE);
  /* Tags are stored, and never checked. */
  if (cpu_has("MTE")) prctl(SET_TAG_CONTROL, TAGGED_ADDRESSES | ALL_TAGS_ALLOWED | 0ul, 0ul, 0ul, 0ul);
  map(WINDOW_START, WINDOW_SIZE, PROT_READ | PROT_WRITE | (cpu_has("MTE") ? PROT_TAGGED : 0));
}

void cpu_store_tags(const uint8_t *tags) {
  for (uintptr_t i = 0; i < WINDOW_SIZE / 16; i++)
    asm volatile(".arch armv8.5-a+memtag\nstg %0, [%0]" : : "r"(WINDOW_START + 16 * i + ((uintptr_t)tags[i] << 56)) : "memory");
}

void cpu_load_tags(uint8_t *tags) {
  for (uintptr_t i = 0; i < WINDOW_SIZE / 16; i++) {
    uintptr_t pointer = WINDOW_START + 16 * i;
    asm volatile(".arch armv8.5-a+memtag\nldg %0, [%0]" : "+r"(pointer) : : "memory");
    tags[i] = pointer >> 56;
  }
}

/* Changes of mapping are most of what a case costs, so the page stays for the next case. */
static void place(uint32_t opcode, uintptr_t pc) {
  static uint32_t *last;
  const size_t size = getpagesize();
  const uintptr_t page = pc & -size, last_page = (uintptr_t)last & -size;
  if (page == last_page) {
    mprotect((void *)page, size, PROT_READ | PROT_WRITE);
    *last = 0;
  } else {
    if (last) map(last_page, size, PROT_NONE);
    map(page, size, PROT_READ | PROT_WRITE);
    last = (uint32_t *)pc;
  }
  uint32_t *const cleared = last;
  *(last = (uint32_t *)pc) = opcode;
  mprotect((void *)page, size, PROT_READ | PROT_EXEC);
  __builtin___clear_cache((char *)cleared, (char *)(cleared + 1));
  __builtin___clear_cache((char *)last, (char *)(last + 1));
}

int cpu_run(uint32_t opcode, struct asl_state *given) {
  const uint64_t pc = given->pc;
  const int scalable = given->sm || has.sve, has_ffr = given->sm ? has.fa64 : scalable;
  const uint64_t flags = given->sm | given->za << 1 | scalable << 2 | has_ffr << 3 | has.sme2 << 4 | has.fpmr << 5;
  place(opcode, pc);
  state = given;
  /* QEMU 11.1 goes on translating for the old FPCR.AH and NEP if only a signal's return changes them. */
  asm volatile("msr fpcr, %0" : : "r"(given->fpcr));
  const int number = sigsetjmp(finished, 0);
  if (!number) enter(given->z, given->p, given->rows, given->zt0, flags, given->fpmr);
  state = NULL;
  return given->pc == pc ? number : 0;
}
