export class Branches {
  open(_track: number): void {}
  add(_track: number, _row: number, _pair: number): void {}
}
