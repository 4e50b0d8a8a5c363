/** What flow.ts needs of each instruction set. */
export interface Flow {
  readonly kind: 'call' | 'return' | 'jump';
  /** From the instruction's own address, for a direct branch. */
  readonly offset?: number;
}

export interface FlowReader {
  /** Undefined for an instruction that goes on to the next. */
  flow(opcode: number): Flow | undefined;
  /** Whether it takes an address from PC, and so may read the code or what lies in it. */
  usesOwnAddress(opcode: number): boolean;
  /** The registers that a call uses. */
  readonly result: string;
  readonly link: string;
  readonly stack: string;
}
