/** A shared mapping of a file is a copy. These keep the two alike wherever the guest could tell them apart. */
import type { Region } from './address-space.js';
import type { Kernel } from './kernel.js';

function sharedAmong(regions: readonly Region[]): (Region & { shared: number; offset: number })[] {
  return regions.filter((region) => region.shared !== undefined && !region.pastEnd) as ReturnType<
    typeof sharedAmong
  >;
}

/** Writes what the guest has stored back to the files. */
export function storeShared({ user, world }: Kernel, regions = user.space.regions): void {
  for (const { start, end, shared, offset, neverWritable } of sharedAmong(regions)) {
    if (neverWritable) continue;
    const stored = world.read(shared, end - start, offset);
    const mapped = user.memory.readBytes(BigInt(start), stored.length);
    if (mapped.some((byte, i) => byte !== stored[i])) world.write(shared, mapped, offset);
  }
}

export function loadShared({ user, world }: Kernel): void {
  for (const { start, end, shared, offset } of sharedAmong(user.space.regions))
    user.memory.writeBytes(BigInt(start), world.read(shared, end - start, offset));
}
