"""The paper's method. Read `improve` and `potential` beside its section 2."""
