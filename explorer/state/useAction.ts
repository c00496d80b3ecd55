import { useState } from 'preact/hooks';

/** Something the user sets off: whether it is running, and how it last failed. */
export function useAction() {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  async function run(action: () => Promise<unknown>): Promise<void> {
    setState({ busy: true });
    try {
      await action();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: error as Error });
    }
  }
  return { ...state, run, forget: () => setState(({ busy }) => ({ busy })) };
}
