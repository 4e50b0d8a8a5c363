/* What only AArch32 has in a process: two kinds of signal frame, CPSR in them, and calls with 64-bit arguments. */
#define _FILE_OFFSET_BITS 64
#include "show.h"
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <ucontext.h>

static volatile int delivered;
static __thread int own = 5;

/* Passes over a 16-bit instruction, answers in r0 with the flags, T and IT, and spoils a D register. */
__attribute__((target("arm"))) static void skip(int signal, siginfo_t *info, void *context) {
  mcontext_t *registers = &((ucontext_t *)context)->uc_mcontext;
  registers->arm_r0 = (registers->arm_cpsr & 0xf600fc20) + signal + ((unsigned long)info->si_addr == registers->arm_pc);
  registers->arm_pc += 2;
  asm volatile("vmov.f64 d5, #-1.0" ::: "d5");
}

static void count(int signal) { delivered += signal; }

__attribute__((target("thumb"))) static void signals(void) {
  register unsigned long answer asm("r0");
  unsigned long saved, high, moved;
  sigaction(SIGILL, &(struct sigaction){.sa_sigaction = skip, .sa_flags = SA_SIGINFO}, 0);
  asm volatile("vmov.f64 d5, #2.0\n cmp r0, r0\n udf #0\n vmov %1, s11" : "=r"(answer), "=r"(high)::"d5", "cc");
  saved = answer;
  printf("%lx %lx\n", saved, high);
  signal(SIGUSR1, count);
  SHOW(raise(SIGUSR1) + delivered);
  /* A system call within an IT block, which then goes on to its other arm. */
  asm volatile("push {r7}\n mov %0, #1\n mov r7, %1\n cmp r0, r0\n ite eq\n svceq #0\n movne %0, #2\n pop {r7}"
               : "=&h"(moved) : "i"(SYS_getpid) : "r0", "cc");
  SHOW(moved);
}

static void wide(const char *path) {
  const off_t far = 5ll << 30;
  const int fd = open(path, O_RDWR | O_CREAT, 0600);
  struct stat status;
  char byte = 0;
  SHOW(pwrite(fd, "page two", 8, 4096) + ftruncate(fd, 8192));
  SHOW(lseek(fd, far, SEEK_SET) == far);
  SHOW(pread(fd, &byte, 1, 4097) + byte);
  SHOW(pread(fd, &byte, 1, far + 1));
  SHOW(syscall(SYS_fstat64, fd, &status) + status.st_size + (status.st_mode & 0777));
  puts(mmap(0, 4096, PROT_READ, MAP_PRIVATE, fd, 4096));
}

int main(int count, char **words) {
  struct utsname names;
  SHOW(uname(&names) + strcmp(names.machine, "armv7l") + own);
  signals();
  wide(words[1]);
  fflush(stdout);
  signal(SIGILL, SIG_DFL);
  __builtin_trap();
}
