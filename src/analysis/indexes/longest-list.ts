/** Of lists that are packed end to end. */
export function longestList({ starts }: { starts: Int32Array }): number {
  let longest = 0;
  for (let list = 1; list < starts.length; list++) longest = Math.max(longest, starts[list] - starts[list - 1]);
  return longest;
}
