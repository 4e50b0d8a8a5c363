/* Mappings, code that changes itself, the auxiliary vector, and vector lengths. */
#include "show.h"
#include <pthread.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/utsname.h>
#include <time.h>

#define ANONYMOUS (MAP_PRIVATE | MAP_ANONYMOUS)
#define RW (PROT_READ | PROT_WRITE)

static void mappings(void) {
  char *p = mmap(0, 3 * 4096, RW, ANONYMOUS, -1, 0);
  p[0] = 1, p[4096] = 2, p[8192] = 3;
  SHOW(munmap(p + 4096, 4096));
  SHOW(mprotect(p, 3 * 4096, RW));
  SHOW(mmap(p + 4096, 4096, RW, ANONYMOUS | MAP_FIXED, -1, 0) == p + 4096 && p[4096] == 0);
  SHOW(munmap(p + 1, 4096));
  SHOW(mmap(0, 0, RW, ANONYMOUS, -1, 0));
  char *q = mremap(p, 4096, 1 << 20, MREMAP_MAYMOVE);
  SHOW(q[0] + q[(1 << 20) - 1]);
  SHOW(madvise(q, 4096, MADV_DONTNEED) + q[0]);
  char *large = malloc(1 << 30);
  large[12345] = 9;
  SHOW(((char *)realloc(large, 3u << 29))[12345]);
  char *heap = sbrk(8192);
  SHOW((char *)sbrk(0) - heap + heap[8191]);
}

/* Each version is called often enough to be compiled before it is changed. */
static void changing_code(void) {
  unsigned *code = mmap(0, 4096, RW | PROT_EXEC, ANONYMOUS, -1, 0);
  long sum = 0;
  for (unsigned version = 1; version <= 4; version++) {
    if (version == 4) mprotect(code, 4096, RW);
    code[0] = 0xd2800000 | version << 5; /* mov x0, #version */
    code[1] = 0xd65f03c0;                /* ret */
    if (version == 4) mprotect(code, 4096, PROT_READ | PROT_EXEC);
    __builtin___clear_cache((char *)code, (char *)(code + 2));
    for (int i = 0; i < 500; i++) sum += ((long (*)(void))code)();
  }
  SHOW(sum);
}

static long vector_bytes(void) {
  long bytes;
  asm volatile(".arch_extension sve\n cntb %0" : "=r"(bytes));
  return bytes;
}

int main(int count, char **words) {
  struct utsname names;
  struct timespec before, after;
  pthread_attr_t attributes;
  mappings();
  changing_code();
  printf("%d %s %s %s\n", count, words[1], getenv("GREETING"), (char *)getauxval(AT_PLATFORM));
  SHOW(getauxval(AT_PAGESZ));
  SHOW(getauxval(AT_HWCAP) & (HWCAP_FP | HWCAP_ATOMICS | HWCAP_SVE | HWCAP_CPUID | HWCAP_PACA));
  SHOW(uname(&names) + strcmp(names.machine, "aarch64"));
  SHOW(pthread_getattr_np(pthread_self(), &attributes));
  SHOW(vector_bytes());
  SHOW(prctl(PR_SVE_SET_VL, 32) + 1000 * vector_bytes());
  SHOW(prctl(PR_SVE_GET_VL));
  SHOW(prctl(PR_SVE_SET_VL, 17));
  SHOW(prctl(PR_SME_GET_VL));
  SHOW(prctl(PR_SME_SET_VL, 64));
  clock_gettime(CLOCK_MONOTONIC, &before);
  usleep(20000);
  clock_gettime(CLOCK_MONOTONIC, &after);
  SHOW((after.tv_sec - before.tv_sec) * 1000000000 + after.tv_nsec - before.tv_nsec >= 20000000);
  return 0;
}
