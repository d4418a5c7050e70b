"""A town of many zones along one trunk main, with a design for it."""

SIDE = 3  # junctions along each side of a zone


def zoned_town(count, across=5):
    """The model, and its devices.

    Each district has a PRV, and a second main that is closed. Every fifth lies lower and is fed through the district
    before it, but its second main comes from the trunk.
    """
    junctions, pipes, places, devices = [], [], ["R -300 0"], []

    def junction(name, x, y, elevation, demand):
        junctions.append(f"{name} {elevation} {demand} day")
        places.append(f"{name} {x} {y}")

    for k in range(count):
        row, column = divmod(k, across)
        x, y = 700 * column, -800 * row
        is_inner = k % 5 == 4
        junction(f"T{k}", x, y, 40, 0.1)
        junction(f"U{k}", x + 450, y, 40, 0.1)
        feed = f"U{k - 1}" if column else f"T{k - across}" if row else "R"
        pipes += [f"M{k} {feed} T{k} {250 if column else 800} 400 130", f"N{k} T{k} U{k} 450 400 130"]
        for i in range(SIDE):
            for j in range(SIDE):
                junction(f"J{k}_{i}{j}", x + 150 * (i + 1), y - 150 * (j + 1), 10 * (not is_inner) + k % 7, 0.5)
                pipes += [f"H{k}_{i}{j} J{k}_{i - 1}{j} J{k}_{i}{j} 150 80 110"] * (i > 0)
                pipes += [f"V{k}_{i}{j} J{k}_{i}{j - 1} J{k}_{i}{j} 150 80 110"] * (j > 0)
        inlet = f"J{k - 1}_20" if is_inner else f"T{k}"
        pipes += [f"IN{k} {inlet} J{k}_00 150 125 110", f"BY{k} U{k} J{k}_20 150 100 110"]
        devices += [
            {
                "link": f"IN{k}",
                "node": f"J{k}_00",
                "direction": "forward",
                "setting": 29 if is_inner else 36 if k % 5 == 3 else 23 + k % 4,
            },
            {"link": f"BY{k}", "node": f"J{k}_20", "type": "closed"},
        ]
    leaks = [f"{line.split()[0]} {0.01 + 0.002 * (number // 11 % 9):g}" for number, line in enumerate(junctions)]
    sections = {
        "JUNCTIONS": junctions,
        "RESERVOIRS": ["R 75"],
        "PIPES": pipes,
        "EMITTERS": leaks,
        "COORDINATES": places,
        "PATTERNS": ["day 0.4 0.4 1.5 1.2 1 1.1 1.4 1"],
        "OPTIONS": ["Units LPS", "Demand Model PDA", "Required Pressure 15"],
        "TIMES": ["Duration 24", "Pattern Timestep 3"],
    }
    return "".join(f"[{name}]\n" + "\n".join(lines) + "\n" for name, lines in sections.items()), devices
