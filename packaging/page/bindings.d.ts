/** Starts the program. wasm-bindgen writes it. */
declare function wasm_bindgen(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
