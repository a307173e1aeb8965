//! From the typed tree to the core: specialisation, patterns, laziness, A-normal form.
