import { getHeapStatistics } from "node:v8";

const used = () => getHeapStatistics().used_heap_size;

/** Reading the heap's size allocates, by the same amount each time, and so may set off a collection. */
export function growthIn(action) {
  const first = used();
  const second = used();
  action();
  return used() - second - Math.max(second - first, 0);
}
