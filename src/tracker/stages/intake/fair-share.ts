/** The largest share that all can be held to, for those with less to fit in `room` with them. */
export function fairShare(demands: Int32Array, count: number, room: number): number {
  let low = 0;
  let high = room;
  while (low < high) {
    const share = (low + high + 1) >> 1;
    let total = 0;
    for (let i = 0; i < count; i++) total += Math.min(demands[i], share);
    if (total <= room) low = share;
    else high = share - 1;
  }
  return low;
}
