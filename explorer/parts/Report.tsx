/** The server's account of an import, which is plain text: "subject: finding" lines, with details indented. */
export function Report({ text }: { text: string }) {
  return (
    <div class="report">
      {text.split('\n').map((line, i) => {
        const [, subject = '', rest = line] = /^(\S.*?:)( .*)/.exec(line) ?? [];
        return (
          <p key={i} class={line.startsWith(' ') ? 'hint' : ''}>
            <strong>{subject}</strong>
            {rest}
          </p>
        );
      })}
    </div>
  );
}
