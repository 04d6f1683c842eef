// Reading an answer of the server; server/packet.hpp gives the form.

/** Where an array lies in its packet: the offset and the size, in bytes. */
export type Span = readonly [number, number];

export class Packet<Header> {
  readonly header: Header;
  private readonly start: number;

  constructor(private readonly buffer: ArrayBuffer) {
    const length = new Uint32Array(buffer, 0, 1)[0] ?? 0;
    this.header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length))) as Header;
    this.start = 4 + length;
  }

  bytes(span: Span): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.copy(span));
  }

  shorts(span: Span): Uint16Array {
    return new Uint16Array(this.copy(span));
  }

  wholes(span: Span): Uint32Array {
    return new Uint32Array(this.copy(span));
  }

  floats(span: Span): Float32Array {
    return new Float32Array(this.copy(span));
  }

  /** A view would keep the whole packet in memory for as long as any of its chunks is shown. */
  private copy([offset, size]: Span): ArrayBuffer {
    return this.buffer.slice(this.start + offset, this.start + offset + size);
  }
}
