/* Works in the empty folder that its argument names. */
#include "show.h"
#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/uio.h>

static char text[4096], other[4096];
static struct stat status;

static void contents(void) {
  int fd = open("a", O_RDWR | O_CREAT | O_EXCL, 0640);
  SHOW(open("a", O_RDWR | O_CREAT | O_EXCL, 0640));
  SHOW(writev(fd, (struct iovec[]){{"hello ", 6}, {"world", 5}}, 2));
  SHOW(lseek(fd, -5, SEEK_CUR));
  SHOW(read(dup(fd), text, 3));
  SHOW(lseek(fd, 0, SEEK_CUR));
  SHOW(lseek(fd, -20, SEEK_END));
  SHOW(pwrite(fd, "J", 1, 0));
  SHOW(write(open("a", O_WRONLY | O_APPEND), "!", 1));
  SHOW(pread(fd, text, 99, 0));
  SHOW(read(fd, (char *)8, 1));
  SHOW(write(open("a", O_RDONLY), "x", 1));
  SHOW(fcntl(fd, F_GETFL) & (O_ACCMODE | O_APPEND));
  SHOW(fcntl(fd, F_DUPFD_CLOEXEC, 50));
  SHOW(fcntl(50, F_GETFD));
  SHOW(close(50) + close(50));
  SHOW(sendfile(open("copy", O_WRONLY | O_CREAT, 0600), fd, &(off_t){6}, 99));
  SHOW(posix_fallocate(fd, 0, 20));
  char *mapped = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  mapped[1] = 'E';
  SHOW(pwrite(fd, "L", 1, 2));
  SHOW(pread(fd, text, 99, 0));
  printf("%s, mapped %s\n", text, mapped);
  mapped[3] = 'L';
  SHOW(munmap(mapped, 4096));
  SHOW(ftruncate(fd, 4));
  SHOW(futimens(fd, (struct timespec[]){{1, 0}, {86400, 0}}));
  SHOW(stat("a", &status));
  printf("%s %o %ld %ld\n", fgets(text, 99, fopen("a", "r")), status.st_mode, status.st_size, status.st_mtime);
}

static void names(void) {
  SHOW(mkdir("d", 0755) + mkdir("d", 0755));
  SHOW(rename("a", "d/b"));
  SHOW(symlink("d/b", "l"));
  SHOW(link("copy", "d/c"));
  SHOW(readlink("l", text, 99));
  SHOW(lstat("l", &status) + S_ISLNK(status.st_mode));
  SHOW(open("l", O_RDONLY | O_NOFOLLOW));
  SHOW(open("l/x", O_RDONLY));
  SHOW(open("absent/x", O_RDONLY));
  SHOW(open("d", O_WRONLY));
  SHOW(chmod("l", 0600) + access("l", R_OK));
  SHOW(fstatat(open("d", O_RDONLY | O_DIRECTORY), "../d/c", &status, 0) + status.st_nlink);
  SHOW(strcmp(realpath("d/../l", text) + strlen(getcwd(other, sizeof other)), "/d/b"));
  SHOW(statvfs(".", &(struct statvfs){0}));
  struct dirent **entries;
  for (int i = 0, count = scandir("d", &entries, 0, alphasort); i < count; i++)
    printf("%s %d\n", entries[i]->d_name, entries[i]->d_type);
  SHOW(rmdir("d"));
  SHOW(unlink("d/b") + unlink("d/c") + rmdir("d"));
}

static void pipes(void) {
  int ends[2];
  fd_set set;
  signal(SIGPIPE, SIG_IGN);
  SHOW(pipe2(ends, O_NONBLOCK));
  SHOW(read(ends[0], text, 9));
  SHOW(poll(&(struct pollfd){ends[0], POLLIN}, 1, 1));
  SHOW(write(ends[1], "abc", 3));
  FD_ZERO(&set);
  FD_SET(ends[0], &set);
  SHOW(select(ends[0] + 1, &set, 0, 0, 0));
  SHOW(read(ends[0], text, 9));
  SHOW(lseek(ends[0], 0, SEEK_SET));
  SHOW(close(ends[0]) + write(ends[1], "abc", 3));
  SHOW(read(open("/dev/urandom", O_RDONLY), text, 9) + write(open("/dev/null", O_WRONLY), text, 5));
  SHOW(isatty(0) + read(0, text, 99));
}

int main(int count, char **words) {
  SHOW(chdir(words[1]));
  contents();
  names();
  pipes();
  return 5;
}
