/* The protocol of `asl diff`, for a model in C or C++ on a POSIX system. Copy this file into your project.
 *
 *     static enum asl_outcome run(struct asl_case *c) {
 *       if (c->opcode != 0xd503201f) return ASL_UNSUPPORTED;
 *       c->state.pc += 4;
 *       return ASL_OK;
 *     }
 *
 *     int main(void) {
 *       static uint64_t memory[0x2000];
 *       return asl_serve(run, "\"features\":[]", memory, 0x10000000, sizeof memory);
 *     }
 *
 * It reads cases as `asl diff` writes them, and is no general reader of JSON. The host must be little-endian.
 * SPDX-License-Identifier: MIT
 */
#ifndef ASL_MODEL_H
#define ASL_MODEL_H

#include <errno.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ASL_MAX_VECTOR 256 /* bytes */

enum asl_outcome { ASL_OK, ASL_UNDEFINED, ASL_TRAP, ASL_FAULT, ASL_UNSUPPORTED, ASL_ERROR };
enum asl_isa { ASL_A64, ASL_A32, ASL_T32 };

/* Vectors have element 0 first. Vn is the first 16 bytes of z[n]. */
struct asl_state {
  uint64_t vl, svl; /* in bits */
  uint64_t sm, za, x[31], sp, pc;
  uint64_t nzcv; /* N is bit 3 */
  uint64_t fpcr, fpsr, fpmr;
  uint8_t z[32][ASL_MAX_VECTOR];
  uint8_t p[16][ASL_MAX_VECTOR / 8], ffr[ASL_MAX_VECTOR / 8];
  uint8_t zt0[64], rows[ASL_MAX_VECTOR][ASL_MAX_VECTOR];
  uint64_t isa; /* an asl_isa. In A32 and T32 the state is pc, nzcv and what follows. */
  uint64_t r[15], d[32], fpscr, q, ge, it, e;
};

struct asl_case {
  uint32_t opcode;        /* 32-bit T32 has its first halfword on top */
  struct asl_state state; /* change it in place */
  uint8_t *tags;          /* if the model declares tags: one for each 16 bytes of the memory */
  const char *message;    /* may be set, to explain an outcome other than ASL_OK */
};

/* The rest is private, but for asl_serve at the end. A file that needs only the types can leave it out. */
#ifndef ASL_TYPES_ONLY

typedef uint64_t __attribute__((may_alias, aligned(1))) asl_word;

/* A register, or a numbered run of them. Of each, this case can use `used` bytes. */
struct asl_bank { const char *prefix, *suffix; size_t count, offset, stride, used; };

#define ASL_SCALAR(name) {#name, NULL, 1, offsetof(struct asl_state, name), 8, 8}
enum { ASL_Z = 1, ASL_P, ASL_FFR, ASL_ROWS, ASL_ZT0, ASL_R, ASL_D, ASL_BLOCK = 64 };
static struct asl_bank asl_banks[] = {
  {"x", "", 31, offsetof(struct asl_state, x), 8, 8},
  {"z", "", 32, offsetof(struct asl_state, z), ASL_MAX_VECTOR, 0},
  {"p", "", 16, offsetof(struct asl_state, p), ASL_MAX_VECTOR / 8, 0},
  {"ffr", NULL, 1, offsetof(struct asl_state, ffr), ASL_MAX_VECTOR / 8, 0},
  {"za[", "]", 0, offsetof(struct asl_state, rows), ASL_MAX_VECTOR, 0},
  {"zt0", NULL, 1, offsetof(struct asl_state, zt0), 64, 64},
  {"r", "", 0, offsetof(struct asl_state, r), 8, 8},
  {"d", "", 0, offsetof(struct asl_state, d), 8, 8},
  ASL_SCALAR(fpscr), ASL_SCALAR(q), ASL_SCALAR(ge), ASL_SCALAR(it), ASL_SCALAR(e),
  ASL_SCALAR(pc), ASL_SCALAR(sp), ASL_SCALAR(nzcv), ASL_SCALAR(fpcr), ASL_SCALAR(fpsr), ASL_SCALAR(fpmr),
  ASL_SCALAR(sm), ASL_SCALAR(za), {NULL, NULL, 0, 0, 0, 0},
};

/* Between cases all of this is zero, so that a case costs only what it uses. */
static struct asl_case asl_now;
static struct asl_state asl_before;
static struct { uint8_t *now, *before; uint64_t start, size, low, high; } asl_memory;
static uint8_t *asl_tags_before;
static struct { char text[1 << 16]; size_t length; } asl_output;

static void asl_flush(void) {
  for (size_t done = 0; done < asl_output.length;) {
    const ssize_t count = write(1, asl_output.text + done, asl_output.length - done);
    if (count < 0 && errno != EINTR) exit(1);
    if (count > 0) done += (size_t)count;
  }
  asl_output.length = 0;
}

static inline void asl_put(char c) {
  if (asl_output.length == sizeof asl_output.text) asl_flush();
  asl_output.text[asl_output.length++] = c;
}

static void asl_print(const char *text) { while (*text) asl_put(*text++); }

static inline void asl_put_byte(uint8_t byte) {
  asl_put("0123456789abcdef"[byte >> 4]);
  asl_put("0123456789abcdef"[byte & 15]);
}

static void asl_put_number(const void *little_endian, size_t size) {
  const uint8_t *bytes = (const uint8_t *)little_endian;
  while (size > 1 && !bytes[size - 1]) size--;
  asl_print("\"0x");
  while (size) asl_put_byte(bytes[--size]);
  asl_put('"');
}

static inline unsigned asl_digit(char c) { return (c & 15) + (c >> 6) * 9; }

static uint64_t asl_number(const char *text) {
  uint64_t value = 0;
  if (text[1] == 'x') for (text += 2; *text >= '0'; text++) value = value << 4 | asl_digit(*text);
  else for (; *text >= '0' && *text <= '9'; text++) value = 10 * value + (uint64_t)(*text - '0');
  return value;
}

static void asl_fit_banks(void) {
  const size_t longest = (asl_before.vl > asl_before.svl ? asl_before.vl : asl_before.svl) / 8;
  asl_banks[ASL_Z].used = longest;
  asl_banks[ASL_P].used = asl_banks[ASL_FFR].used = (longest / 8 + 7) / 8 * 8;
  asl_banks[ASL_ROWS].count = asl_banks[ASL_ROWS].used = asl_before.svl / 8;
  asl_banks[ASL_R].count = asl_before.isa ? 15 : 0, asl_banks[ASL_D].count = asl_before.isa ? 32 : 0;
}

static int asl_set_register(const char *key, const char *value, size_t length) {
  for (const struct asl_bank *bank = asl_banks; bank->prefix; bank++) {
    const char *rest = key, *prefix = bank->prefix;
    while (*prefix && *prefix == *rest) prefix++, rest++;
    if (*prefix || (bank->suffix ? *rest < '0' || *rest > '9' : *rest != 0)) continue;
    const uint64_t n = bank->suffix ? asl_number(rest) : 0;
    if (length > 2) value += 2, length -= 2; /* 0x */
    if (n >= bank->count || length > 2 * bank->used) return 0;
    const size_t offset = bank->offset + n * bank->stride;
    uint8_t *before = (uint8_t *)&asl_before + offset, *now = (uint8_t *)&asl_now.state + offset;
    for (; length > 1; length -= 2)
      *before++ = *now++ = (uint8_t)(asl_digit(value[length - 2]) << 4 | asl_digit(value[length - 1]));
    if (length) *before = *now = (uint8_t)asl_digit(*value);
    return 1;
  }
  return 0;
}

/* What lies outside the memory is dropped: `asl diff` sends no case that would use it. */
static void asl_set_memory(uint64_t address, const char *hex, size_t length) {
  for (uint64_t at = address - asl_memory.start; length > 1; at++, hex += 2, length -= 2) {
    if (at >= asl_memory.size) continue;
    asl_memory.before[at] = asl_memory.now[at] = (uint8_t)(asl_digit(hex[0]) << 4 | asl_digit(hex[1]));
    if (at < asl_memory.low) asl_memory.low = at;
    if (at >= asl_memory.high) asl_memory.high = at + 1;
  }
}

static void asl_set_tags(uint64_t address, const char *digits, size_t length) {
  for (uint64_t at = (address - asl_memory.start) / 16; length-- && at < asl_memory.size / 16; at++)
    asl_tags_before[at] = asl_now.tags[at] = (uint8_t)asl_digit(*digits++);
}

/* Whether every key was understood. The instruction set and the lengths come before the registers. */
static int asl_read_case(char *at) {
  int understood = 1, in_tags = 0;
  asl_before.vl = asl_before.svl = 128, asl_before.isa = ASL_A64;
  asl_memory.low = asl_memory.size, asl_memory.high = 0;
  asl_fit_banks();
  for (;;) {
    while (*at && *at != '"') at++;
    if (!*at) break;
    const char *key = ++at;
    while (*at && *at != '"') at++;
    if (!*at) return 0;
    for (*at++ = 0; *at == ':' || *at == ' ';) at++;
    const int quoted = *at == '"';
    const char *value = at += quoted;
    while (quoted && *at && *at != '"') at += *at == '\\' && at[1] ? 2 : 1;
    const size_t length = quoted ? (size_t)(at - value) : 1;
    if (quoted && *at) at++;
    if (*value == '{') in_tags = *key == 't';
    if (*value == '{' || (key[0] == 'i' && key[1] == 'd')) continue;
    if (*key == 'o') asl_now.opcode = (uint32_t)asl_number(value);
    else if (!strcmp(key, "isa")) asl_before.isa = *value == 't' ? ASL_T32 : value[1] == '3', asl_fit_banks();
    else if (*key == '0') (in_tags ? asl_set_tags : asl_set_memory)(asl_number(key), value, length);
    else if (*key == 'v' || (key[0] == 's' && key[1] == 'v')) {
      const uint64_t bits = asl_number(value);
      if (bits % 128 || bits > 8 * ASL_MAX_VECTOR) understood = 0;
      else *(*key == 'v' ? &asl_before.vl : &asl_before.svl) = bits;
      asl_fit_banks();
    } else understood &= asl_set_register(key, value, length);
  }
  asl_now.state.vl = asl_before.vl, asl_now.state.svl = asl_before.svl, asl_now.state.isa = asl_before.isa;
  return understood;
}

static inline int asl_differ(const uint8_t *a, const uint8_t *b, size_t size) {
  uint64_t bits = 0;
  for (size_t i = 0; i < size; i += 8) bits |= *(const asl_word *)(a + i) ^ *(const asl_word *)(b + i);
  return bits != 0;
}

static inline void asl_clear(uint8_t *a, uint8_t *b, size_t size) {
  for (size_t i = 0; i < size; i += 8) {
    *(volatile asl_word *)(a + i) = 0; /* volatile, or it becomes a call of memset, which costs more */
    *(volatile asl_word *)(b + i) = 0;
  }
}

/* Clears the registers, and with `report` first writes those that changed. */
static void asl_finish_registers(int report) {
  const int has_za = asl_now.state.za != 0, had_za = asl_before.za != 0;
  for (const struct asl_bank *bank = asl_banks; bank->prefix; bank++) {
    const int is_tile = bank == asl_banks + ASL_ROWS || bank == asl_banks + ASL_ZT0;
    for (size_t n = 0; n < bank->count && (!is_tile || has_za || had_za); n++) {
      const size_t offset = bank->offset + n * bank->stride;
      uint8_t *before = (uint8_t *)&asl_before + offset, *now = (uint8_t *)&asl_now.state + offset;
      /* With ZA off its contents cannot be seen, so they count as unchanged. */
      if (report && (has_za || !is_tile) && asl_differ(now, before, bank->used)) {
        asl_put('"'), asl_print(bank->prefix);
        for (size_t unit = n > 99 ? 100 : n > 9 ? 10 : 1; bank->suffix && unit; unit /= 10)
          asl_put((char)('0' + n / unit % 10));
        asl_print(bank->suffix ? bank->suffix : ""), asl_print("\":");
        asl_put_number(now, bank->used), asl_put(',');
      }
      asl_clear(now, before, bank->used);
    }
  }
}

static void asl_finish_memory(int report) {
  const char *comma = "";
  uint8_t *const memory = asl_memory.now;
  const uint64_t size = asl_memory.size, low = asl_memory.low, high = asl_memory.high;
  for (uint64_t at = 0; at < size; at += ASL_BLOCK) {
    const asl_word *w = (const asl_word *)(memory + at);
    if (!(w[0] | w[1] | w[2] | w[3] | w[4] | w[5] | w[6] | w[7]) && (at + ASL_BLOCK <= low || at >= high)) continue;
    if (report && asl_differ(memory + at, asl_memory.before + at, ASL_BLOCK)) {
      const uint64_t address = asl_memory.start + at;
      asl_print(comma), asl_put_number(&address, 8), asl_print(":\"");
      for (int i = 0; i < ASL_BLOCK; i++) asl_put_byte(memory[at + i]);
      asl_put('"'), comma = ",";
    }
    asl_clear(memory + at, asl_memory.before + at, ASL_BLOCK);
  }
}

static void asl_finish_tags(int report) {
  int count = 0;
  for (uint64_t at = 0; at < asl_memory.size / 16; at += 8) {
    if (!(*(const asl_word *)(asl_now.tags + at) | *(const asl_word *)(asl_tags_before + at))) continue;
    for (uint64_t i = at; report && i < at + 8; i++) {
      const uint64_t address = asl_memory.start + 16 * i;
      if (asl_now.tags[i] == asl_tags_before[i]) continue;
      asl_print(count++ ? "," : "\"tags\":{"), asl_put_number(&address, 8), asl_print(":\"");
      asl_put("0123456789abcdef"[asl_now.tags[i] & 15]), asl_put('"');
    }
    asl_clear(asl_now.tags + at, asl_tags_before + at, 8);
  }
  if (count) asl_print("},");
}

static void asl_answer(enum asl_outcome (*run)(struct asl_case *), char *line) {
  static const char *const names[] = {"ok", "undefined", "trap", "fault", "unsupported", "error"};
  enum asl_outcome outcome = ASL_UNSUPPORTED;
  asl_now.message = NULL;
  if (asl_read_case(line)) outcome = run(&asl_now);
  else asl_now.message = "the case has a key that asl_model.h does not know";
  asl_print("{\"outcome\":\""), asl_print(names[outcome]);
  asl_print(outcome == ASL_OK ? "\",\"changed\":{" : asl_now.message ? "\",\"message\":\"" : "");
  if (outcome == ASL_OK && asl_now.state.isa != asl_before.isa)
    asl_print(asl_now.state.isa == ASL_T32 ? "\"isa\":\"t32\"," : "\"isa\":\"a32\",");
  asl_finish_registers(outcome == ASL_OK);
  asl_finish_tags(outcome == ASL_OK);
  if (outcome == ASL_OK) asl_print("\"mem\":{");
  asl_finish_memory(outcome == ASL_OK);
  for (const char *c = asl_now.message; outcome != ASL_OK && c && *c; c++)
    asl_put(*c < ' ' || *c == '"' || *c == '\\' ? ' ' : *c);
  asl_print(outcome == ASL_OK ? "}}}\n" : "\"}\n");
}

/* Answers cases until standard input ends, and gives the exit status.
 * `declarations` is members of a JSON object, such as "\"vectorLengths\":[128]", or "".
 * `memory` holds the `size` bytes that the guest sees from the address `start`; `size` is a multiple of 64.
 * It is filled before each call of `run`, and searched for changes after it. */
static int asl_serve(enum asl_outcome (*run)(struct asl_case *), const char *declarations, void *memory,
                     uint64_t start, uint64_t size) {
  size_t capacity = 1 << 20, length = 0;
  char *input = (char *)malloc(capacity);
  asl_memory.now = (uint8_t *)memory, asl_memory.before = (uint8_t *)calloc(1, size);
  asl_now.tags = (uint8_t *)calloc(1, size / 16 + 8), asl_tags_before = (uint8_t *)calloc(1, size / 16 + 8);
  asl_memory.start = start, asl_memory.size = size;
  if (!size || size % ASL_BLOCK) return fputs("asl_serve: the size must be a multiple of 64\n", stderr), 1;
  memset(memory, 0, size);
  asl_print("{\"declare\":{\"casesAhead\":256,\"memory\":{\"start\":"), asl_put_number(&start, 8);
  asl_print(",\"size\":"), asl_put_number(&size, 8), asl_print(*declarations ? "}," : "}");
  asl_print(declarations), asl_print("}}\n");
  while (input && asl_memory.before && asl_now.tags && asl_tags_before) {
    asl_flush();
    const ssize_t count = read(0, input + length, capacity - length);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return free(input), count < 0;
    char *line = input, *const end = input + length + count;
    for (char *stop; (stop = (char *)memchr(line, '\n', (size_t)(end - line))); line = stop + 1) {
      *stop = 0;
      if (stop > line) asl_answer(run, line);
    }
    memmove(input, line, length = (size_t)(end - line));
    if (length == capacity) input = (char *)realloc(input, capacity *= 2);
  }
  return fputs("asl_serve: out of memory\n", stderr), 1;
}

#endif
#endif
