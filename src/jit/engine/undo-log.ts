/** The bytes that an instruction has overwritten so far. A copy of megabytes is one instruction, so it is compact. */
export class UndoLog {
  private readonly views: DataView[] = [];
  /** For each view, the offset and then the size. */
  private readonly spans: number[] = [];
  private bytes = new Uint8Array(256);
  private length = 0;

  keep(view: DataView, offset: number, size: number): void {
    if (this.length + size > this.bytes.length) {
      const smaller = this.bytes;
      (this.bytes = new Uint8Array(2 * smaller.length + size)).set(smaller);
    }
    for (let i = 0; i < size; i++) this.bytes[this.length++] = view.getUint8(offset + i);
    this.views.push(view);
    this.spans.push(offset, size);
  }

  readonly forget = (): void => {
    this.views.length = this.spans.length = this.length = 0;
  };

  undo(): void {
    for (let view = this.views.pop(); view; view = this.views.pop()) {
      const [size, offset] = [this.spans.pop()!, this.spans.pop()!];
      for (let i = size - 1; i >= 0; i--) view.setUint8(offset + i, this.bytes[--this.length]);
    }
  }
}
