// A part: a way visits no node twice.
{{one}} <> {{other}}
