/** What happens to one link of the region. */
export interface Edit {
  readonly link: number;
  /** All its layers afterwards. */
  readonly layers: readonly number[];
  readonly lost: readonly number[];
  readonly gained: readonly number[];
}
