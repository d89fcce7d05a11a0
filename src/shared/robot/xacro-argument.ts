/** `name:=value` as xacro takes it, or `name=value`. */
export function parseXacroArgument(text: string): [name: string, value: string] | undefined {
  const [, name, value] = /^([^:=]+):?=(.*)$/s.exec(text) ?? [];
  return name ? [name.trim(), value] : undefined;
}
