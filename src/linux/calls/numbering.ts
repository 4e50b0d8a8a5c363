export function numbered(first: number, names: string): [number, string][] {
  return names
    .trim()
    .split(/\s+/)
    .map((name, i) => [first + i, name]);
}

/** From 424 on, the numbers are the same on every architecture. */
export const RECENT_CALLS = numbered(
  424,
  `
  pidfd_send_signal io_uring_setup io_uring_enter io_uring_register open_tree move_mount fsopen fsconfig
  fsmount fspick pidfd_open clone3 close_range openat2 pidfd_getfd faccessat2 process_madvise
  epoll_pwait2 mount_setattr quotactl_fd landlock_create_ruleset landlock_add_rule
  landlock_restrict_self memfd_secret process_mrelease futex_waitv set_mempolicy_home_node`,
);
