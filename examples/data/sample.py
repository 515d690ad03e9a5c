class Report:
    def lines(self, rows, /, *, width=10):
        for name, (low, *rest) in rows:
            match rest:
                case []:
                    yield f"{name!r:>{width}} has only {low=}"
                case [*_, high] if high > low:
                    match(name)
                    yield f"{name}: {f'{high - low:.1f}'} {{apart}}"


with (open("a") as a, open("b") as b):
    print(a, b)
