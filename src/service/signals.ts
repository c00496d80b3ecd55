// How a search asks to be run again in another way. None of these reaches a client.

/** It has outgrown the main thread. */
export class Outgrown extends Error {
  override readonly name = 'Outgrown';

  /** `learnt` is added to the task's input when it starts again. */
  constructor(readonly learnt: object = {}) {
    super();
  }
}

/** It is about to read so much, key by key, that one scan of the whole graph is cheaper. */
export class WantsWhole extends Error {
  override readonly name = 'WantsWhole';
}

/** A write of ours changed the graph between two of its reads. */
export class ChangedByUs extends Error {
  override readonly name = 'ChangedByUs';
}

/** Another program wrote to the database between two of its reads. */
export class ChangedByOthers extends Error {
  override readonly name = 'ChangedByOthers';
}
