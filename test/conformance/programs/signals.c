/* Handlers for faults and for signals that are sent. With an argument, it dies in the way that this names. */
#include "show.h"
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <ucontext.h>

static sigjmp_buf back;
static char *volatile origin;
static char alternate[1 << 17];
static volatile int delivered;

static void leave(int signal, siginfo_t *info, void *context) {
  char *here = (char *)&context;
  printf("signal %d, code %d, at +%ld, on the alternate stack: %d\n", signal, origin ? info->si_code : 0,
         origin ? (char *)info->si_addr - origin : 0, here > alternate && here < alternate + sizeof alternate);
  siglongjmp(back, 1);
}

/* Passes over the instruction, answers in x0, and spoils the vector registers. */
static void skip(int signal, siginfo_t *info, void *context) {
  mcontext_t *registers = &((ucontext_t *)context)->uc_mcontext;
  registers->regs[0] = 100 * signal + ((unsigned long)info->si_addr == registers->pc);
  registers->pc += 4;
  asm volatile(".arch_extension sve\n dup z3.b, #0\n pfalse p2.b\n msr nzcv, xzr" ::: "v3", "cc");
}

static void count(int signal, siginfo_t *info, void *context) { delivered += signal >= SIGRTMIN ? info->si_value.sival_int : 1; }

static void handle(int signal, void (*handler)(int, siginfo_t *, void *), int flags) {
  sigaction(signal, &(struct sigaction){.sa_sigaction = handler, .sa_flags = SA_SIGINFO | flags}, 0);
}

#define TRY(statement) \
  if (!sigsetjmp(back, 1)) statement

__attribute__((noinline)) static int recurse(volatile char *above) {
  volatile char frame[65536];
  frame[0] = *above;
  return recurse(frame) + frame[1];
}

static void faults(void) {
  sigaltstack(&(stack_t){alternate, 0, sizeof alternate}, 0);
  handle(SIGSEGV, leave, SA_ONSTACK);
  handle(SIGBUS, leave, 0);
  origin = mmap(0, 8192, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  munmap(origin + 4096, 4096);
  TRY(origin[5] = 1);
  TRY(delivered = *(volatile char *)(origin + 4100));
  TRY(((void (*)(void))origin)());
  TRY(asm volatile("ldxr x0, [%0]" ::"r"(origin + 12) : "x0"));
  long loaded;
  asm volatile(".arch_extension sve\n setffr\n ptrue p0.b\n ldff1b z0.b, p0/z, [%1]\n rdffr p1.b\n cntp %0, p0, p1.b"
               : "=r"(loaded) : "r"(origin + 4093) : "v0");
  SHOW(loaded);
  origin = 0;
  TRY(recurse(alternate));
}

static void returning(void) {
  register long answer asm("x0");
  long sum, active, equal, streaming;
  handle(SIGILL, skip, 0);
  handle(SIGTRAP, skip, 0);
  asm volatile(".arch_extension sve\n index z3.d, #1, #1\n ptrue p2.d\n cmp xzr, xzr\n udf #0\n"
               "cset %3, eq\n uaddv d3, p2, z3.d\n fmov %1, d3\n cntp %2, p2, p2.d"
               : "=r"(answer), "=r"(sum), "=r"(active), "=r"(equal)::"v3", "cc");
  printf("%ld %ld %ld %ld\n", answer, sum, active, equal);
  asm volatile("brk #1" : "=r"(answer));
  sum = answer;
  SHOW(sum);
  /* SMSTART, ZA0.D[0] = 7, UDF, and back again; MRS SVCR; SMSTOP. */
  asm volatile(".arch_extension sme\n smstart\n ptrue p0.d\n dup z0.d, #7\n mov w12, #0\n mova za0h.d[w12, 0], p0/m, z0.d\n udf #0\n"
               "mova z1.d, p0/m, za0h.d[w12, 0]\n uaddv d1, p0, z1.d\n fmov %0, d1\n mrs %1, svcr\n smstop"
               : "=r"(sum), "=r"(streaming)::"x0", "x12", "v0", "v1", "v8", "v9", "v10", "v11", "v12", "v13", "v14", "v15");
  printf("%ld %ld\n", sum, streaming);
}

static void sending(void) {
  sigset_t all, none, pending;
  int ends[2];
  sigfillset(&all), sigemptyset(&none);
  handle(SIGUSR1, count, 0), handle(SIGRTMIN, count, 0), handle(SIGALRM, count, 0);
  delivered = 0;
  sigprocmask(SIG_SETMASK, &all, 0);
  for (int i = 0; i < 3; i++) raise(SIGUSR1), sigqueue(getpid(), SIGRTMIN, (union sigval){.sival_int = 10});
  SHOW(sigpending(&pending) + sigismember(&pending, SIGUSR1) + delivered);
  sigprocmask(SIG_SETMASK, &none, 0);
  SHOW(delivered);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 20000}, {0, 20000}}, 0);
  for (int seen = delivered; seen == delivered;) continue;
  SHOW(pause());
  SHOW(pipe(ends) + read(ends[0], &pending, 1));
  SHOW(sleep(100) > 90);
  setitimer(ITIMER_REAL, &(struct itimerval){0}, 0);
  SHOW(sigaction(SIGKILL, &(struct sigaction){0}, 0));
}

__attribute__((noinline)) void crash(const char *how) {
  if (*how == 's') *(volatile int *)16 = 1;
  if (*how == 'i') asm volatile("udf #7");
  if (*how == 't') __builtin_trap();
  if (*how == 'n') ((void (*)(void))origin)();
  abort();
}

int main(int count, char **words) {
  if (count > 1) crash(words[1]);
  faults();
  returning();
  sending();
  return 0;
}
