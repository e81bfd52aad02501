/** A stable merge sort of indices by their keys. It is linear on indices already in order. */
export function sortByKey(
  items: Int32Array,
  count: number,
  keys: Float64Array,
  spare: Int32Array,
): void {
  for (let width = 1; width < count; width *= 2) {
    for (let middle = width; middle < count; middle += 2 * width) {
      if (keys[items[middle - 1]] <= keys[items[middle]]) continue;
      const start = middle - width;
      const end = Math.min(middle + width, count);
      for (let i = 0; i < width; i++) spare[i] = items[start + i];
      for (let left = 0, right = middle, to = start; left < width; to++) {
        const takesRight = right < end && keys[items[right]] < keys[spare[left]];
        items[to] = takesRight ? items[right++] : spare[left++];
      }
    }
  }
}
