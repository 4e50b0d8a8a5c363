#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Prints an expression, its value, and the error that it left. */
#define SHOW(expression)                                                          \
  do {                                                                            \
    errno = 0;                                                                    \
    long value_ = (long)(expression);                                             \
    printf("%s = %ld, errno %d\n", #expression, value_, value_ == -1 ? errno : 0); \
  } while (0)
