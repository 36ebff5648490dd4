// Design a shaft from what sits on it.

export async function solve() {}

export async function take(files) {}

export const save = () => ({});

export function restore(state) {}
