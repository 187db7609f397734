/** A part of the schema while the compiler still fills it in. */
export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };
