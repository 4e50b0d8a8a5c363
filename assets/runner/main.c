/* A model for `asl diff` whose answers come from the processor that it runs on, real or emulated.
   It reads flat cases as `asl diff` writes them, and is no general reader of JSON. */
#define _GNU_SOURCE
#include "cpu.h"
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A register, or a numbered run of them. */
struct bank { const char *format; unsigned count; size_t offset, size; };

#define AT(field) offsetof(struct state, field)
static const struct bank BANKS[] = {
  {"pc", 1, AT(pc), 8}, {"sp", 1, AT(sp), 8}, {"x%u", 31, AT(x), 8}, {"nzcv", 1, AT(nzcv), 8},
  {"fpcr", 1, AT(fpcr), 8}, {"fpsr", 1, AT(fpsr), 8}, {"z%u", 32, AT(z), MAX_VECTOR},
  {"p%u", 16, AT(p), MAX_VECTOR / 8}, {"ffr", 1, AT(p[16]), MAX_VECTOR / 8},
  {"za[%u]", MAX_VECTOR, AT(rows), MAX_VECTOR}, {"zt0", 1, AT(zt0), 64}, {0},
};
static const char DIGITS[] = "0123456789abcdef";

static struct state before, after;
static uint32_t opcode;
static uint8_t *const window = (uint8_t *)WINDOW_START;
static uint8_t window_before[WINDOW_SIZE];

static unsigned digit(char c) { return c <= '9' ? c - '0' : (c | 32) - 'a' + 10; }

static int set_register(const char *key, const char *hex, size_t length) {
  const unsigned n = atoi(key + strcspn(key, "123456789"));
  for (const struct bank *bank = BANKS; bank->format; bank++) {
    char name[16];
    if (*bank->format != *key || n >= bank->count || length > 2 * bank->size) continue;
    snprintf(name, sizeof name, bank->format, n);
    if (strcmp(name, key)) continue;
    uint8_t *bytes = (uint8_t *)&before + bank->offset + n * bank->size;
    for (size_t i = 0; i < length; i++) bytes[i / 2] |= digit(hex[length - 1 - i]) << i % 2 * 4;
    return 1;
  }
  return 0;
}

/* What lies outside the window is dropped: `asl diff` sends no case that would use it. */
static void set_memory(uint64_t address, const char *hex, size_t length) {
  for (size_t i = 0; i < length / 2; i++) {
    const uint64_t offset = address + i - WINDOW_START;
    if (offset < WINDOW_SIZE) window_before[offset] = digit(hex[2 * i]) << 4 | digit(hex[2 * i + 1]);
  }
}

/* Whether every key was understood. */
static int read_case(char *line) {
  memset(&before, 0, sizeof before);
  memset(window_before, 0, WINDOW_SIZE);
  for (char *key; (key = strchr(line, '"'));) {
    char *end = strstr(++key, "\":");
    if (!end) return 0;
    *end = 0;
    char *value = line = end + 2;
    size_t length = 0;
    if (*value == '"') length = strcspn(++value, "\""), line = value + length + (value[length] != 0);
    if (*value == '{' || !strcmp(key, "id")) continue;
    if (!strcmp(key, "opcode")) opcode = strtoul(value, NULL, 16);
    else if (!strcmp(key, "vl")) before.vl = atoi(value);
    else if (!strcmp(key, "svl")) before.svl = atoi(value);
    else if (!strcmp(key, "sm")) before.sm = *value == '1';
    else if (!strcmp(key, "za")) before.za = *value == '1';
    else if (*key == '0') set_memory(strtoull(key, NULL, 16), value, length);
    else if (length < 3 || !set_register(key, value + 2, length - 2)) return 0;
  }
  memcpy(window, window_before, WINDOW_SIZE);
  return 1;
}

/* System calls and system instructions could harm this program or its host, so only a known few run. */
static int is_safe(void) {
  if (opcode >> 24 == 0xd4) return (opcode & 0xffe0001f) == 0xd4200000; /* BRK */
  if (opcode >> 24 != 0xd5) return 1;
  if ((opcode & 0xffffffdf) == 0xd503205f) return 0;                    /* WFE and WFI may sleep */
  const uint32_t moved = opcode & 0xffdfffe0;
  return (opcode & 0xffffe01f) == 0xd503201f                            /* hints and barriers */
      || (opcode & 0xffffff9f) == 0xd500401f                            /* CFINV, XAFLAG, AXFLAG */
      || (opcode & 0xfffff8ff) == 0xd503407f                            /* SMSTART, SMSTOP */
      || moved == 0xd51b4200 || moved == 0xd51b4400 || moved == 0xd51b4420; /* NZCV, FPCR, FPSR */
}

/* Linux gives each process keys that a case cannot set. */
static int uses_keys(void) {
  const unsigned hint = (opcode & 0xfffff01f) == 0xd503201f ? opcode >> 5 & 127 : 0;
  return opcode >> 16 == 0xdac1 || (opcode & 0xffe0fc00) == 0x9ac03000                /* PAC, AUT, PACGA */
      || (opcode & 0xff200400) == 0xf8200400 || (opcode & 0xfe00f800) == 0xd6000800   /* loads, branches */
      || (hint >= 7 && hint <= 14) || (hint >= 24 && hint <= 31);
}

/* No signal would ever follow it. */
static int may_branch_to_itself(void) {
  const unsigned n = opcode >> 5 & 31;
  return (opcode & 0x7fffffff) == 0x14000000 || (opcode & 0xffffffe0) == 0x54000000   /* B, BL, B.cond */
      || (opcode & 0x7effffe0) == 0x34000000 || (opcode & 0x7e07ffe0) == 0x36000000   /* CBZ, TBZ */
      || (opcode & 0x7e003fe0) == 0x74000000                                          /* CB<cc> */
      || (opcode >> 24 == 0xd6 && n < 31 && before.x[n] << 8 == before.pc << 8);      /* BR, BLR, RET */
}

static const char *refusal(void) {
  if (may_branch_to_itself()) return "a branch to itself is not run";
  if ((opcode & 0xff200000) == 0xd9200000) return "the window has no memory tags";
  if (cpu_has("PAuth") && uses_keys()) return "pointer authentication depends on secret keys";
  if (!is_safe()) return "system calls and most system instructions are not run";
  if (!cpu_set_length(0, before.vl) || !cpu_set_length(1, before.svl)) return "no such vector length";
  if ((before.sm || before.za) && !cpu_has("SME")) return "the processor has no SME";
  const int below = WINDOW_START - 1 - before.pc < CODE_REACH;
  const int above = before.pc - (WINDOW_START + WINDOW_SIZE) < CODE_REACH;
  return before.pc % 4 == 0 && (below || above) ? NULL : "PC must be within 2 MiB of the window, and outside it";
}

static void put_byte(uint8_t byte) {
  putchar_unlocked(DIGITS[byte >> 4]);
  putchar_unlocked(DIGITS[byte & 15]);
}

static void write_changes(void) {
  printf("{\"outcome\":\"ok\",\"changed\":{\"sm\":%d,\"za\":%d", (int)after.sm, (int)after.za);
  for (const struct bank *bank = BANKS; bank->format; bank++) {
    for (unsigned n = 0; n < bank->count; n++) {
      const size_t offset = bank->offset + n * bank->size;
      const uint8_t *now = (uint8_t *)&after + offset;
      size_t length = bank->size;
      if (!memcmp(now, (uint8_t *)&before + offset, length)) continue;
      /* With ZA off its contents cannot be seen, so they count as unchanged. */
      if (!after.za && offset >= AT(zt0)) continue;
      while (length > 1 && !now[length - 1]) length--;
      fputs(",\"", stdout);
      printf(bank->format, n);
      fputs("\":\"0x", stdout);
      while (length) put_byte(now[--length]);
      putchar('"');
    }
  }
  fputs(",\"mem\":{", stdout);
  const char *comma = "";
  for (size_t at = 0; at < WINDOW_SIZE; at += 256) {
    if (!memcmp(window + at, window_before + at, 256)) continue;
    printf("%s\"0x%lx\":\"", comma, WINDOW_START + at);
    for (int i = 0; i < 256; i++) put_byte(window[at + i]);
    putchar('"');
    comma = ",";
  }
  puts("}}}");
}

static void answer(char *line) {
  const char *why = read_case(line) ? refusal() : "the case has a key that the runner does not know";
  if (why) {
    printf("{\"outcome\":\"unsupported\",\"message\":\"%s\"}\n", why);
    return;
  }
  const int number = cpu_run(opcode, &before, &after);
  const char *outcome = number == SIGILL ? "undefined" : number == SIGBUS || number == SIGSEGV ? "fault" : "trap";
  if (number) printf("{\"outcome\":\"%s\",\"message\":\"%s\"}\n", outcome, strsignal(number));
  else write_changes();
}

static void declare_lengths(const char *key, int streaming) {
  const char *comma = "";
  printf("],\"%s\":[", key);
  for (unsigned bits = 128; bits <= 8 * MAX_VECTOR; bits *= 2)
    if (cpu_set_length(streaming, bits)) printf("%s%u", comma, bits), comma = ",";
}

static void declare(void) {
  const uint32_t load_from_sp = 0xf94003e0;
  const char *comma = "";
  before = (struct state){.pc = WINDOW_START + WINDOW_SIZE, .sp = WINDOW_START + 8};
  printf("{\"declare\":{\"linuxProcess\":true,\"checkStackAlignment\":%s,",
         cpu_run(load_from_sp, &before, &after) ? "true" : "false");
  printf("\"memory\":{\"start\":%lu,\"size\":%lu},\"features\":[", WINDOW_START, WINDOW_SIZE);
  for (unsigned i = 0; cpu_feature(i); i++)
    if (cpu_has(cpu_feature(i))) printf("%s\"%s\"", comma, cpu_feature(i)), comma = ",";
  declare_lengths("vectorLengths", 0);
  declare_lengths("streamingVectorLengths", 1);
  puts("]}}");
}

int main(void) {
  char *line = NULL;
  size_t capacity = 0;
  cpu_start();
  declare();
  while (fflush(stdout) == 0 && getline(&line, &capacity, stdin) > 0) answer(line);
  return 0;
}
