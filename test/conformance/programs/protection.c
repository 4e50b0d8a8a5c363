// Pointer authentication, branch targets and memory tags, as a Linux program meets them. The argument names a trial.
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#define TAG(p) ((int)((uintptr_t)(p) >> 56 & 15))
#define WITH_TAG(p, tag) ((char *)(((uintptr_t)(p) & ~(15UL << 56)) | (uintptr_t)(tag) << 56))
#define ALL_BUT_ZERO (0xfffeUL << PR_MTE_TAG_SHIFT)

static char *page;

static void set_tag(char *p) { asm volatile("stg %0, [%0]" : : "r"(p) : "memory"); }
static int tag_at(char *p) { asm volatile("ldg %0, [%0]" : "+r"(p) : : "memory"); return TAG(p); }
static char *random_tag(char *p) { asm volatile("irg %0, %0" : "+r"(p)); return p; }
static char *map(int protection) { return mmap(0, 4096, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0); }

static void report(int signal, siginfo_t *info, void *context) {
  long offset = info->si_addr ? WITH_TAG(info->si_addr, 0) - page : -1;
  printf("signal %d, code %d, offset %ld\n", signal, info->si_code, offset);
  _exit(7);
}

static char *tagged_page(unsigned long mode) {
  struct sigaction action = {.sa_sigaction = report, .sa_flags = SA_SIGINFO};
  sigaction(SIGSEGV, &action, 0);
  printf("prctl %d\n", prctl(PR_SET_TAGGED_ADDR_CTRL, PR_TAGGED_ADDR_ENABLE | mode | ALL_BUT_ZERO, 0, 0, 0));
  page = map(PROT_READ | PROT_WRITE | PROT_MTE);
  set_tag(WITH_TAG(page, 5));
  return WITH_TAG(page, 5);
}

__attribute__((noinline)) static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
static void hijacked(void) { puts("hijacked"); _exit(0); }

__attribute__((noinline)) static void overwrite_return_address(void) {
  puts("overwriting");
  ((void *volatile *)__builtin_frame_address(0))[1] = hijacked;
}

static void call_into(int protection, uint32_t first) {
  uint32_t code[] = {first, 0xd65f03c0};  // ret
  char *text = map(PROT_READ | PROT_WRITE);
  memcpy(text, code, sizeof code);
  mprotect(text, 4096, PROT_READ | PROT_EXEC | protection);
  __builtin___clear_cache(text, text + sizeof code);
  ((void (*)(void))text)();
  puts("returned");
}

int main(int count, char **arguments) {
#define TRIAL(name) if (!strcmp(arguments[1], name))
  setbuf(stdout, 0);
  TRIAL("signed-calls") printf("%d\n", fibonacci(5));
  TRIAL("forged-return") overwrite_return_address();
  TRIAL("landing-pad") call_into(PROT_BTI, 0xd503245f);       // bti c
  TRIAL("wrong-landing-pad") call_into(PROT_BTI, 0xd503249f);  // bti j
  TRIAL("no-landing-pad") call_into(PROT_BTI, 0xd503201f);     // nop
  TRIAL("unguarded") call_into(0, 0xd503201f);
  TRIAL("tags-unasked") {
    char *plain = map(PROT_READ | PROT_WRITE), *p = WITH_TAG(plain, 9);
    set_tag(p);
    *p = 'x';
    printf("irg %d, ldg %d, byte %c\n", TAG(random_tag(plain)), tag_at(plain), *(volatile char *)plain);
    long written = write(1, p, 1);
    printf("write %ld, errno %d\n", written, errno);
  }
  TRIAL("tags-match") {
    char *p = tagged_page(PR_MTE_TCF_SYNC);
    strcpy(p, "within 16\n");
    printf("write %ld\n", write(1, p, 10));
    printf("ldg %d %d, irg %d\n", tag_at(page), tag_at(page + 16), TAG(random_tag(page)) != 0);
    printf("control %x\n", prctl(PR_GET_TAGGED_ADDR_CTRL, 0, 0, 0, 0) & ~PR_TAGGED_ADDR_ENABLE);
    munmap(page, 4096);
    mmap(page, 4096, PROT_READ | PROT_WRITE | PROT_MTE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
    printf("mapped again %d\n", tag_at(page));
  }
  TRIAL("overflow") ((volatile char *)tagged_page(PR_MTE_TCF_SYNC))[16] = 1;
  TRIAL("straddle") printf("%lx\n", *(volatile long *)(tagged_page(PR_MTE_TCF_SYNC) + 12));
  TRIAL("overflow-unchecked") ((volatile char *)tagged_page(PR_MTE_TCF_NONE))[16] = 1;
  TRIAL("overflow-async") {
    ((volatile char *)tagged_page(PR_MTE_TCF_ASYNC))[16] = 1;
    getppid();
  }
  TRIAL("unhandled") {
    char *p = tagged_page(PR_MTE_TCF_SYNC);
    signal(SIGSEGV, SIG_DFL);
    return *(volatile char *)WITH_TAG(p, 6);
  }
  TRIAL("reset-keys") {
    uintptr_t before, after;
    asm volatile("pacga %0, %1, %1" : "=r"(before) : "r"(1234L));
    printf("prctl %d\n", prctl(PR_PAC_RESET_KEYS, PR_PAC_APGAKEY, 0, 0, 0));
    asm volatile("pacga %0, %1, %1" : "=r"(after) : "r"(1234L));
    printf("changed %d, bad mask %d\n", before != after, prctl(PR_PAC_RESET_KEYS, 0x100, 0, 0, 0));
  }
  return 0;
}
