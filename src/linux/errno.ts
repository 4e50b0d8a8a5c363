/** Linux's error numbers, which AArch64 and AArch32 share. */

const FROM_ONE = `EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK EBUSY
  EEXIST EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM ERANGE
  EDEADLK ENAMETOOLONG ENOLCK ENOSYS ENOTEMPTY ELOOP`;

const NUMBERS = new Map([
  ...FROM_ONE.split(/\s+/).map((name, i) => [name, i + 1] as const),
  ...Object.entries({ EOVERFLOW: 75, ENOTSUP: 95, ETIMEDOUT: 110, EDQUOT: 122 }),
]);

/** An error of the host that Linux's programs would not expect is EIO. */
export function errorNumber(code: string): number {
  return NUMBERS.get(code) ?? NUMBERS.get('EIO')!;
}
