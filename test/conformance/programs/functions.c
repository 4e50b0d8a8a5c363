/* Functions for `asl run --call`, which between them need every kind of relocation. */

static const int weights[] = {3, 5, 7, 11};
const char *letters = "abcd";
long total;
__thread long per_thread = 7;
volatile double scale = 2.5;

__attribute__((noinline)) long square(long x) { return x * x; }
long (*volatile through_pointer)(long) = square;

long everything(long n) {
  for (long i = 0; i < n; i++) total += letters[i] + weights[i & 3] + (i & 1 ? square(i) : through_pointer(i));
  return total + per_thread + (long)(scale * n);
}

long collatz(unsigned long n) {
  long steps = 0;
  for (; n != 1; steps++) n = n & 1 ? 3 * n + 1 : n / 2;
  return steps;
}

long count_digits(const char *text) {
  long count = 0;
  for (; *text; text++) count += *text >= '0' && *text <= '9' ? weights[*text & 3] + 1 : 0;
  return count;
}

#ifdef NEEDS_HELPER
long helper(long);
long outside(long x) { return 2 * helper(x); }
#endif

int main(void) { return __builtin_strlen(letters) != 4; }
