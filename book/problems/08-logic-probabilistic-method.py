"""Problems for Chapter 8, The logic-probabilistic method. All data are illustrative."""

from itertools import product
from math import prod

import reliabook as rb
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem

# Paths, and the disjoint products that Poretsky's method makes of them. A minus negates.
FORMS = [
    ([[1, 2], [2, 3], [1, 4, 5]], [[1, 2], [-1, 2, 3], [1, -2, 4, 5]]),
    (
        [[1, 2], [3, 4], [1, 4, 5]],
        [[1, 2], [-1, 3, 4], [1, -2, 3, 4], [1, -2, -3, 4, 5]],
    ),
    ([[1, 2], [1, 3], [2, 4, 5]], [[1, 2], [1, -2, 3], [-1, 2, 4, 5]]),
    (
        [[1, 2], [1, 3], [3, 4, 5], [2, 3, 4]],
        [[1, 2], [1, -2, 3], [-1, 3, 4, 5], [-1, 2, 3, 4, -5]],
    ),
    (
        [[1, 3], [2, 3], [1, 4], [2, 4, 5]],
        [[1, 3], [-1, 2, 3], [1, -3, 4], [-1, 2, -3, 4, 5]],
    ),
]


def formula(products: list[list[int]]) -> str:
    return r" \vee ".join(" ".join(f"x_{i}" if i > 0 else rf"\bar x_{-i}" for i in term) for term in products)


@problem("Poretsky's method", difficulty=2)
def disjoint_products(draw: Draw) -> Question:
    paths, form = draw(FORMS)
    p = dict(enumerate(draw.several([0.55, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9], 5), 1))

    terms = [prod(p[i] if i > 0 else 1 - p[-i] for i in term) for term in form]
    Q = 1 - sum(terms)
    second = sum(t for t, term in zip(terms, form, strict=True) if set(paths[1]) <= set(term))
    independent = prod(1 - prod(p[i] for i in path) for path in paths)
    return Question(
        rf"""A system has $\varphi = {formula(paths)}$. Elements 1 to 5 are independent, and work
        with probabilities {", ".join(map(str, p.values()))}. Make the products disjoint by
        Poretsky's method, taking the paths in the order given. Find the probability that the second
        path is the first to work, and find $Q$.""",
        [
            Answer(
                "Probability that the second path is the first to work",
                second,
                per=100,
                mistakes={"The first path must also have failed.": prod(p[i] for i in paths[1])},
                check=lambda: (
                    rb.from_paths(paths[:2]).reliability(p={i: p[i] for i in paths[0] + paths[1]}) - terms[0]
                ),
            ),
            Answer(
                "Q of the system",
                Q,
                per=100,
                mistakes={
                    "That is $R$, and $Q$ was asked.": 1 - Q,
                    "The paths share elements, so they are not independent.": independent,
                },
                check=lambda: rb.from_paths(paths).unreliability(p=p),
            ),
        ],
        hint="""For each path, strike its elements out of the earlier paths, and require what is
        left of those to fail.""",
        solution=rf"""Sorting the working states by their first working path gives

        $$\varphi = {formula(form)}.$$

        These products are disjoint, so their probabilities add: $R =
        {" + ".join(tex(term, 5) for term in terms)}$. Those made from the second path come to
        {number(100 * second)}%, and $Q = 1 - R$ is {number(100 * Q)}%.""",
    )


@problem("Importance from structure alone", difficulty=1)
def structural(draw: Draw) -> Question:
    paths, form = draw(FORMS)
    names = dict(enumerate(draw.several(range(1, 6), 5), 1))
    chosen = draw([1, 2, 3, 4])

    def renamed(products: list[list[int]]) -> list[list[int]]:
        return [sorted((names[i] if i > 0 else -names[-i] for i in term), key=abs) for term in products]

    paths, form, i = renamed(paths), renamed(form), names[chosen]
    plain, negated = (sum(2 ** (5 - len(term)) for term in form if x in term) for x in (i, -i))
    critical = plain - negated

    def by_listing() -> int:
        states = [{x for x in range(1, 6) if state[x - 1]} for state in product([0, 1], repeat=5)]
        return sum(
            any(set(path) <= up for path in paths) and not any(set(path) <= up - {i} for path in paths)
            for up in states
        )

    return Question(
        rf"""A system of five elements has $\varphi = {formula(paths)}$. In how many of the 16
        states of the other elements is element {i} critical?""",
        [
            Answer(
                "Number of critical states",
                critical,
                whole=True,
                mistakes={
                    "Take away the states that work without the element too.": plain if negated else None,
                    "Those are the states in which it makes no difference.": 16 - critical,
                },
                check=by_listing,
            ),
        ],
        hint="""Make the products disjoint and use their ranks, or compare Karnaugh maps with the
        element working and failed.""",
        solution=rf"""A sum of disjoint products is $\varphi = {formula(form)}$. One of rank $r$
        that names element {i} covers $2^{{5-r}}$ states of the others. Those with $x_{i}$ cover
        {plain}, and those with $\bar x_{i}$ cover {negated}. The difference is {critical}, so the
        structural importance is {number(critical / 16)}.""",
    )


@problem("A fault tree for a flooded tunnel", difficulty=2, modelling=True)
def flooded_tunnel(draw: Draw) -> Question:
    pump, switch = draw([0.03, 0.04, 0.05, 0.06, 0.08]), draw([0.002, 0.003, 0.005])
    grid, battery = draw([0.04, 0.05, 0.08, 0.1]), draw([0.05, 0.1, 0.15, 0.2])

    dark = pump + battery - pump * battery
    rest = (1 - grid) * pump**2 + grid * dark
    Q = switch + (1 - switch) * rest
    first, second = (1 - (1 - switch) * (1 - pump) * (1 - power) for power in (grid, grid * battery))
    cuts = switch + pump**2 + grid * pump + grid * battery
    system = rb.series(
        "switch",
        rb.parallel(rb.series("A", "grid"), rb.series("B", rb.parallel("grid", "battery"))),
    )
    return Question(
        f"""A road tunnel floods in a storm unless one of its two pumps runs. One float switch
        starts both, and fails with probability {switch}. Each pump is itself broken with
        probability {pump}. Pump A runs only from the grid, which a storm takes out with
        probability {grid}. Pump B runs from the grid or from a battery, which is flat with
        probability {battery}. These five basic events are independent. Build the fault tree, and
        find the number of minimal cut sets and the exact probability of a flood.""",
        [
            Answer(
                "Number of minimal cut sets",
                4,
                whole=True,
                mistakes={
                    "Those are all the products. Absorb the ones that are not minimal.": 9,
                    "One of those contains another, and is absorbed.": 5,
                },
                check=lambda: len(system.minimal_cuts()),
            ),
            Answer(
                "Probability of a flood",
                Q,
                per=1000,
                mistakes={
                    "Basic events are repeated, so you cannot go gate by gate.": first * second,
                    "That is the sum over the cuts, which overlap.": cuts,
                },
                check=lambda: system.unreliability(
                    q={
                        "switch": switch,
                        "A": pump,
                        "B": pump,
                        "grid": grid,
                        "battery": battery,
                    }
                ),
            ),
        ],
        hint="""Ask of each pump: is it broken, not started, or starved of power? Do the logic
        before the numbers.""",
        solution=rf"""Write $s$, $a$, $b$, $g$ and $f$ for the failures of the switch, the pumps,
        the grid and the battery. The top event is $(s \vee a \vee g)(s \vee b \vee gf) = s \vee ab
        \vee gb \vee gf$, with 4 minimal cut sets. Sorting by the switch and then by the grid makes
        the cases disjoint: $s \vee \bar s\,\bar g\,ab \vee \bar s\,g\,(b \vee \bar b f)$. So

        $$Q = {switch} + {tex(1 - switch)}\,({tex(1 - grid)} \times {pump}^2 + {grid} \times
        {tex(dark)}),$$

        or {number(1000 * Q)} per thousand. Going gate by gate would give only
        {number(1000 * first * second)}.""",
        diagram=system,
    )


@problem("Three measures for one pump", difficulty=2)
def three_measures(draw: Draw) -> Question:
    a, b = draw.several([0.04, 0.05, 0.08, 0.1, 0.15, 0.2], 2)
    valve = draw([0.004, 0.005, 0.008, 0.01, 0.015, 0.02])

    Q, B = valve + (1 - valve) * a * b, (1 - valve) * b
    out = valve + B
    criticality, worth, reduction = a * B / Q, out / Q, Q / valve
    system = rb.series("valve", rb.parallel("A", "B"))

    def with_pump(q: float) -> float:
        return system.unreliability(q={"valve": valve, "A": q, "B": b})

    return Question(
        f"""A valve with $q = {valve}$ is in series with a parallel pair of pumps, A with $q = {a}$
        and B with $q = {b}$. All are independent. Find pump A's Birnbaum importance, its
        criticality and its risk achievement worth.""",
        [
            Answer(
                "Birnbaum importance of A",
                B,
                mistakes={
                    "That is the improvement potential, which includes A's own $q$.": a * B,
                    "That is the Birnbaum importance of B.": (1 - valve) * a,
                },
                check=lambda: with_pump(1) - with_pump(0),
            ),
            Answer(
                "Criticality of A",
                criticality,
                per=100,
                mistakes={"Express the gain as a share of the system's $Q$.": a * B},
                check=lambda: 1 - with_pump(0) / with_pump(a),
            ),
            Answer(
                "Risk achievement worth of A",
                worth,
                mistakes={
                    "That is the risk reduction worth, for a perfect pump.": reduction,
                    "That is the rise alone. Give the new $Q$ over the old.": worth - 1,
                },
                check=lambda: with_pump(1) / with_pump(a),
            ),
        ],
        hint="Find $Q$ three times: as it is, with A perfect, and with A out.",
        solution=rf"""As it is, $Q = {valve} + {tex(1 - valve)} \times {a} \times {b} = {tex(Q)}$.
        With A perfect it is {valve}, and with A out it is {number(out)}. The difference is the
        Birnbaum importance, {number(B)}: A is critical when the valve works and B has failed. The
        criticality is ${a} \times {tex(B)}/Q$, or {number(100 * criticality)}%. The achievement
        worth is ${tex(out)}/Q = {tex(worth)}$.""",
    )


@problem("One overhaul for a ski lift", difficulty=3, modelling=True)
def ski_lift(draw: Draw) -> Question:
    motor, grid = draw([0.02, 0.03, 0.05, 0.08]), draw([0.01, 0.04, 0.06])
    engine = draw([0.1, 0.15, 0.2, 0.25])
    gearbox = draw([0.004, 0.008, 0.015, 0.02, 0.03])

    electric = motor + grid - motor * grid
    Q = gearbox + (1 - gearbox) * electric * engine
    q = {"gearbox": gearbox, "motor": motor, "grid": grid, "engine": engine}
    B = {
        "gearbox": 1 - electric * engine,
        "motor": (1 - gearbox) * engine * (1 - grid),
        "grid": (1 - gearbox) * engine * (1 - motor),
        "engine": (1 - gearbox) * electric,
    }
    gains = {name: q[name] * B[name] / 2 / Q for name in q}
    best, second = sorted(gains, key=gains.get, reverse=True)[:2]
    rows = "\n        ".join(f"| {name} | {number(B[name])} | {number(100 * gains[name])}% |" for name in q)
    system = rb.series("gearbox", rb.parallel(rb.series("grid", "motor"), "engine"))
    return Question(
        f"""A ski lift is turned through one gearbox, either by an electric motor fed from the grid
        or by a diesel engine. On a stormy day these fail independently: the gearbox with
        probability {gearbox}, the motor with {motor}, the grid connection with {grid} and the
        engine with {engine}. There is money to halve one of the four probabilities. What share of
        the risk of a stoppage does the best choice remove?""",
        [
            Answer(
                "Share of the risk removed",
                gains[best],
                per=100,
                mistakes={
                    "Another item gains more. Rank them by criticality.": gains[second],
                    "That would make the item perfect, and its risk is only halved.": 2 * gains[best],
                },
                check=lambda: (
                    1
                    - min(system.unreliability(q=q | {name: q[name] / 2}) for name in q)
                    / system.unreliability(q=q)
                ),
            ),
        ],
        hint="Which measure tells what a given percentage cut in an element's $q$ is worth?",
        solution=rf"""The electric drive fails with probability {number(electric)}, so $Q =
        {gearbox} + {tex(1 - gearbox)} \times {tex(electric)} \times {engine} = {tex(Q)}$. Halving
        $q_i$ removes the share $q_i B_i/(2Q)$, half the criticality, where $B_i$ is the probability
        that the item is critical.

        | Item | $B_i$ | Share removed |
        | --- | --- | --- |
        {rows}

        So spend the money on the {best}.""",
        diagram=system,
    )


@problem("Outages of a radio station", difficulty=3, modelling=True)
def radio_station(draw: Draw) -> Question:
    life, repair = draw([500, 600, 800, 1000]), draw([20, 24, 30, 40, 48])
    feeder_life = draw([8000, 10_000, 15_000, 20_000])
    feeder_repair = draw([3, 4, 6, 8])

    u, feeder = repair / (life + repair), feeder_repair / (feeder_life + feeder_repair)
    U = 1 - (1 - feeder) * (1 - u**2)
    by_pair = 2 * (1 - feeder) * u / (life + repair)
    by_feeder = (1 - u**2) / (feeder_life + feeder_repair)
    nu = by_pair + by_feeder
    every, one_way = 2 / (life + repair) + by_feeder, nu - by_pair / 2

    def chain() -> rb.Chain:
        times = [(life, repair), (life, repair), (feeder_life, feeder_repair)]
        states = list(product([0, 1], repeat=3))
        rates = {(s, (*s[:i], 1 - s[i], *s[i + 1 :])): 1 / times[i][s[i]] for s in states for i in range(3)}
        return rb.Chain(rates, up={s for s in states if not (s[2] or s[0] and s[1])})

    return Question(
        f"""A radio station is on the air while its aerial feeder and either of its two transmitters
        work. A transmitter runs {number(life)} hours on average and takes {repair} to mend. The
        feeder runs {number(feeder_life)} hours and takes {feeder_repair}. Each item has its own
        crew, and runs and fails regardless of the others. How often does the station go off the air
        in a year of 8,760 hours, and for how long on average?""",
        [
            Answer(
                "Outages a year",
                8760 * nu,
                mistakes={
                    "A transmitter's failure counts only when it is critical.": 8760 * every,
                    "Either transmitter can be the second to fail.": 8760 * one_way,
                },
                check=lambda: 8760 / (chain().mean_up_time() + chain().mean_down_time()),
            ),
            Answer(
                "Mean length of an outage",
                U / nu,
                unit="hours",
                mistakes={
                    "That is for the transmitters alone. The feeder fails too.": repair / 2,
                    "With both transmitters down, the first repair ends the outage.": repair,
                },
                check=lambda: chain().mean_down_time(),
            ),
        ],
        hint="""Multiply each item's failure frequency by the probability that it is critical, and
        add.""",
        solution=rf"""A transmitter has the unavailability $u = {tex(u)}$ and the feeder $u_f =
        {tex(feeder)}$, so $U = 1 - (1 - u_f)(1 - u^2) = {tex(U)}$. A transmitter is critical with
        probability $(1 - u_f)u$ and the feeder with $1 - u^2$. Hence

        $$\nu = \frac{{2(1 - u_f)u}}{{{tex(life + repair)}}} + \frac{{1 -
        u^2}}{{{tex(feeder_life + feeder_repair, 5)}}} = {tex(nu)}$$

        per hour, or {number(8760 * nu)} a year. The MTTR is $U/\nu = {tex(U / nu)}$ hours.""",
        diagram=rb.series("feeder", rb.parallel("transmitter 1", "transmitter 2")),
    )


@problem("The more important of a pair", difficulty=2)
def important_partner(draw: Draw) -> Question:
    return Question(
        """A good pump, with $q = 0.01$, is in parallel with a poor one, with $q = 0.2$. Which has
        the greater Birnbaum importance?""",
        [
            Choices(
                "The good pump, by a factor of 20.",
                {
                    "The poor pump, by a factor of 20.": """An element's Birnbaum importance does
                    not depend on its own reliability.""",
                    "Neither, since their places are symmetric.": """That is true of structural
                    importance, which ignores the probabilities.""",
                    "Neither, since both have a criticality of 1.": """Their criticalities are
                    equal, but those include each pump's own $q$.""",
                },
            )
        ],
        hint="When is each pump critical, and how often does that happen?",
        solution="""A pump is critical when its partner has failed. So the good one has $B = 0.2$
        and the poor one $B = 0.01$. Halving either pump's $q$ still halves $Q$, which is why their
        criticalities are equal.""",
    )


@problem("Gate by gate", difficulty=1)
def gate_by_gate(draw: Draw) -> Question:
    return Question(
        """The top gate of a fault tree is an AND of two OR gates. Loss of the mains is an input to
        both. The basic events are independent, and the analyst multiplies the probabilities of the
        two OR gates. How does that compare with the truth?""",
        [
            Choices(
                "It is too low, perhaps by a large factor.",
                {
                    "It is exact, since the basic events are independent.": """The inputs of the AND
                    gate share a basic event, so they are not independent.""",
                    "It is too high, since the mains are counted twice.": """The two counts are
                    multiplied, as if two separate supplies had to fail.""",
                },
            )
        ],
        hint="Write out the top event, and use absorption.",
        solution=r"""The top event is $(m \vee a)(m \vee b) = m \vee ab$, so the mains are a cut by
        themselves and bring $q_m$. The product gives that cut only $q_m^2$.""",
    )


@problem("Which products may be added?", difficulty=1)
def which_are_disjoint(draw: Draw) -> Question:
    return Question(
        """For which pair of products is the probability that one or the other is true simply the
        sum of their probabilities?""",
        [
            Choices(
                r"$x_1 x_2$ and $x_1 \bar x_2 x_3$.",
                {
                    "$x_1 x_2$ and $x_3 x_4$.": """These share no element, which makes them
                    independent. Both can be true at once.""",
                    r"$x_1 \bar x_2$ and $x_1 \bar x_3 x_4$.": """Each has a negation, but no
                    variable is plain in one and negated in the other.""",
                    r"$\bar x_1 x_2$ and $\bar x_1 x_2 x_3 x_4$.": """The second implies the first,
                    and is absorbed by it.""",
                },
            )
        ],
        hint="Look for a state of the elements in which both are true.",
        solution="""Probabilities add when the events cannot occur together. For products that means
        that some variable is plain in one and negated in the other, as $x_2$ is here. Sharing no
        element is a different thing.""",
    )


# A rule in words, its minimal paths, and the same rule as a test of a state.
PLANTS = [
    (
        "Pump A can draw from either tank, but pump B only from the north tank",
        ["AN", "AS", "BN"],
        lambda A, B, N, S: A and (N or S) or B and N,
    ),
    (
        "Pump A is enough with either tank. Pump B is weaker, and is enough only with both tanks",
        ["AN", "AS", "BNS"],
        lambda A, B, N, S: A and (N or S) or B and N and S,
    ),
    (
        "From the north tank either pump is enough. The south tank lies lower, and takes both pumps",
        ["AN", "BN", "ABS"],
        lambda A, B, N, S: N and (A or B) or S and A and B,
    ),
    (
        "Pump A draws only from the north tank, and pump B only from the south tank",
        ["AN", "BS"],
        lambda A, B, N, S: A and N or B and S,
    ),
]


@problem("From words to a formula", difficulty=1, modelling=True)
def words_to_formula(draw: Draw) -> Question:
    rule, paths, works = draw(PLANTS)
    pump, tank = draw([0.1, 0.12, 0.15, 0.2, 0.25]), draw([0.02, 0.04, 0.05, 0.06, 0.08])

    q = {"A": pump, "B": pump, "N": tank, "S": tank}
    states = [dict(zip(q, state, strict=True)) for state in product([1, 0], repeat=4)]
    working = [state for state in states if any(all(state[x] for x in path) for path in paths)]
    Q = 1 - sum(prod(1 - q[x] if state[x] else q[x] for x in q) for state in working)
    covered = sum(2 ** (4 - len(path)) for path in paths)
    independent = prod(1 - prod(1 - q[x] for x in path) for path in paths)
    shared = len("".join(paths)) > len(q)
    system = rb.from_paths([list(path) for path in paths])
    phi = r" \vee ".join(paths)
    products = ", ".join(
        "$" + " ".join(x if state[x] else rf"\bar {x}" for x in q) + "$" for state in working
    )
    return Question(
        f"""A sprinkler has two pumps, A and B, and two tanks, north and south. {rule}. A pump fails
        with probability {pump} and a tank is empty with probability {tank}, all independently.
        Write the condition for water to flow as a logical formula. How many products has its
        perfect normal form, and what is $Q$?""",
        [
            Answer(
                "Products in the perfect normal form",
                len(working),
                whole=True,
                mistakes={
                    "A state that two paths cover is written only once.": covered,
                    "Those are the paths. Each product must name all four elements.": len(paths),
                },
                check=lambda: sum(bool(works(**state)) for state in states),
            ),
            Answer(
                "Q of the sprinkler",
                Q,
                per=100,
                mistakes={
                    "That is $R$, and $Q$ was asked.": 1 - Q,
                    "The paths share elements, so they are not independent.": independent if shared else None,
                },
                check=lambda: system.unreliability(q=q),
            ),
        ],
        hint="""List the smallest sets of working parts that are enough. Then mark, on a Karnaugh map
        of the 16 states, those that each set covers.""",
        solution=rf"""Let $A$, $B$, $N$ and $S$ say that the pumps work and the tanks hold water.
        Then $\varphi = {phi}$. These paths cover {covered} states between them, of which
        {len(working)} are different: {products}.

        Different states are disjoint, so put in the probabilities and add: $R = {tex(1 - Q, 5)}$,
        and $Q$ is {number(100 * Q)}%.""",
        diagram=system,
    )
