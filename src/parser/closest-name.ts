/** The first known name that differs from `name` only in case, or by one slip of the keyboard. */
export function closestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  for (const candidate of known) {
    if (candidate === name || Math.abs(candidate.length - name.length) > 1) continue;
    const other = candidate.toLowerCase();
    if (other === wanted || (name.length > 3 && oneSlipApart(wanted, other))) return candidate;
  }
  return undefined;
}

function oneSlipApart(a: string, b: string): boolean {
  let i = 0;
  while (a[i] === b[i]) i++;
  const restsMatch = (skipA: number, skipB: number): boolean => a.slice(i + skipA) === b.slice(i + skipB);
  const swapped = a[i] === b[i + 1] && a[i + 1] === b[i] && restsMatch(2, 2);
  return swapped || restsMatch(1, 1) || restsMatch(0, 1) || restsMatch(1, 0);
}
