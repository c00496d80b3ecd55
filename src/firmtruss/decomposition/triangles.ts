/** One thread's way to the triangles on a link, in all its layers. */
export interface Triangles {
  /** Each triangle's other two edges. Broken triangles may be among them. */
  readonly sides: Int32Array;
  /** Makes the link's triangles ready in `sides`, and returns where they start. Its edges must not be gone yet. */
  find(link: number): number;
  /** Where those of the link that was last found end. */
  end(link: number): number;
}
