"""Problems for Chapter 27, FMECA, fault trees and event trees. All data are illustrative."""

from collections.abc import Callable
from itertools import product
from math import exp, log, prod, sqrt

import numpy as np
import reliabook as rb
from reliabook.display import event_tree, fault_tree, number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import integrate, optimize, stats

RARE_EVENT = "That is the rare-event approximation, which counts the overlaps more than once."


def by_enumeration(happens: Callable[..., object], q: list[float]) -> float:
    """The probability of a top event, summed over every state of the basic events."""
    return sum(
        prod(each if failed else 1 - each for failed, each in zip(state, q, strict=True))
        for state in product([0, 1], repeat=len(q))
        if happens(*state)
    )


def either(*chances: float) -> float:
    """An OR gate of independent inputs."""
    return 1 - prod(1 - each for each in chances)


@problem("Rows of a worksheet", difficulty=1)
def worksheet(draw: Draw) -> Question:
    pump, valve = draw([30, 40, 50, 60, 80]), draw([8, 10, 12, 15, 20])
    leak, sticks = draw([0.55, 0.6, 0.7, 0.75]), draw([0.2, 0.3, 0.4])
    leak_stops, stick_stops = draw([0.05, 0.1, 0.2]), draw([0.5, 0.6, 0.8])
    hours = draw([2000, 3000, 4000, 6000])

    rows = [
        (pump, leak, leak_stops),
        (pump, 1 - leak, 1),
        (valve, sticks, stick_stops),
        (valve, 1 - sticks, 0),
    ]
    each = [rate * 1e-6 * ratio * effect * hours for rate, ratio, effect in rows]
    total = sum(each)
    every_failure = (pump + valve) * 1e-6 * hours
    whole_rates = sum(rate * 1e-6 * effect * hours for rate, _, effect in rows)
    draw.require(abs(whole_rates / every_failure - 1) > 0.02)  # or the advice could be the wrong one

    def by_package() -> float:
        return sum(
            rb.practice.FailureMode(
                "item",
                "mode",
                failure_rate=rate / 1e6,
                time=hours,
                mode_ratio=ratio,
                effect_probability=effect,
            ).criticality
            for rate, ratio, effect in rows
        )

    return Question(
        f"""Here is part of the FMECA of a hydraulic lift. The pump fails {pump} times in a million hours,
        and the valve {valve} times.

        | Item | Mode | Mode ratio | Probability that it stops the lift |
        | --- | --- | --- | --- |
        | Pump | Leaks | {leak} | {leak_stops} |
        | Pump | Seizes | {number(1 - leak)} | 1 |
        | Valve | Sticks | {sticks} | {stick_stops} |
        | Valve | Chatters | {number(1 - sticks)} | 0 |

        Find the total criticality number for the effect "the lift stops", over {number(hours)} hours.""",
        [
            Answer(
                "Total criticality number",
                total,
                mistakes={
                    "That counts every failure, and not every failure stops the lift.": every_failure,
                    "Each mode has only its share of the item's failure rate.": whole_rates,
                    "That is the worst row alone. Rows with the same effect add.": max(each),
                },
                check=by_package,
            )
        ],
        hint="Thin each item's rate twice: by the share of the mode, and by the chance of the effect.",
        solution=rf"""Each row has $C = \beta\alpha\lambda t$. Over this time the pump has
        $\lambda t = {tex(pump * 1e-6 * hours)}$, and the valve ${tex(valve * 1e-6 * hours)}$.

        - The leak gives ${leak_stops} \times {leak} \times {tex(pump * 1e-6 * hours)} = {tex(each[0])}$.
        - The seizure gives $1 \times {tex(1 - leak)} \times {tex(pump * 1e-6 * hours)} = {tex(each[1])}$.
        - The stuck valve gives ${stick_stops} \times {sticks} \times {tex(valve * 1e-6 * hours)}
        = {tex(each[2])}$, and the chatter nothing.

        These are mean numbers of the same effect, so they add, to {number(total)}. The leak is the
        pump's commoner mode, but the seizure is the more critical.""",
    )


@problem("From a parts list to a basic event", difficulty=1)
def parts_count(draw: Draw) -> Question:
    chips, passives = draw([3, 4, 5, 6, 8]), draw([40, 50, 80, 100, 120])
    relays, quality = draw([2, 3, 4]), draw([1.5, 2, 3])
    percent, interval = draw([20, 25, 30, 40, 60]), draw([500, 720, 1000, 1500])

    rows = [(1, 4, 1), (relays, 1.2, quality), (chips, 0.4, 2), (passives, 0.01, 3)]
    terms = [prod(row) for row in rows]
    rate = sum(terms) * 1e-6
    q = percent / 100 * rate * interval / 2

    def part_by_part() -> float:
        return -log(prod(exp(-generic * factor / 1e6) ** count for count, generic, factor in rows))

    return Question(
        f"""A new smoke alarm panel has no field record, so its rate is to be predicted by a parts count.

        | Part | Number | Generic rate per million hours | Quality factor |
        | --- | --- | --- | --- |
        | Power supply | 1 | 4 | 1 |
        | Relay | {relays} | 1.2 | {quality} |
        | Integrated circuit | {chips} | 0.4 | 2 |
        | Resistor or capacitor | {passives} | 0.01 | 3 |

        Of its failures, {percent}% leave it silent, and stay hidden until a test held every
        {number(interval)} hours. The rest are seen and mended at once. Find the panel's failure rate,
        and to first order the probability of the basic event "the panel is silent on demand".""",
        [
            Answer(
                "Failure rate of the panel",
                rate,
                per=10**6,
                unit="hours",
                mistakes={
                    "The quality factors have been left out.": sum(n * each for n, each, _ in rows) / 1e6,
                    "Multiply each rate by the number of such parts.": sum(x * y for _, x, y in rows) / 1e6,
                },
                check=part_by_part,
            ),
            Answer(
                "Probability that it is silent on demand",
                q,
                per=1000,
                mistakes={
                    "That is just before a test. A demand comes at a random moment.": 2 * q,
                    "Only the silent failures lie hidden.": rate * interval / 2,
                },
                check=lambda: (
                    integrate.quad(lambda s: percent / 100 * part_by_part() * s, 0, interval)[0] / interval
                ),
            ),
        ],
        hint="A parts count treats the unit as a series system. A hidden failure waits half an interval.",
        solution=rf"""Multiply along each row and add: $\lambda = {" + ".join(map(tex, terms))}
        = {tex(1e6 * rate)}$ per million hours.

        The silent mode has the ratio $\alpha = {percent / 100}$. A demand comes on average half an
        interval after the last test, so

        $$q \approx \frac{{\alpha\lambda\theta}}{{2}} = {percent / 100} \times {tex(rate)} \times
        {tex(interval / 2)} = {tex(q)},$$

        or {number(1000 * q)} per thousand.""",
    )


@problem("Cut sets and their bounds", difficulty=2)
def cuts_and_bounds(draw: Draw) -> Question:
    a, b, c, d, e = (draw([0.1, 0.15, 0.2, 0.25, 0.3]) for _ in range(5))
    trees = [
        (r"G_1 = a \vee b", r"G_2 = a \vee c \vee d", r"G_3 = b \vee e", "ae bc bd ab",
         r"$G_1 G_2$ gives $a$, $bc$ and $bd$, once the rows that contain $a$ and more are struck out. "
         r"With $G_3$ these become $ab$, $ae$, $bc$, $bce$, $bd$ and $bde$"),
        (r"G_1 = a \vee b", r"G_2 = a \vee c", r"G_3 = b \vee d \vee e", "ab ad ae bc",
         r"$G_1 G_2$ gives $a$ and $bc$, once $ab$ and $ac$ are struck out. "
         r"With $G_3$ these become $ab$, $ad$, $ae$, $bc$, $bcd$ and $bce$"),
        (r"G_1 = a \vee b", r"G_2 = a \vee c", r"G_3 = c \vee de \vee b", "ab ac bc ade",
         r"$G_1 G_2$ gives $a$ and $bc$, once $ab$ and $ac$ are struck out. "
         r"With $G_3$ these become $ac$, $ade$, $ab$, $bc$ and $bcde$"),
    ]  # fmt: skip
    which = draw(range(3))

    *gates, listed, steps = trees[which]
    q = {"a": a, "b": b, "c": c, "d": d, "e": e}
    cuts = sorted(listed.split())
    chances = [prod(q[x] for x in cut) for cut in cuts]
    left = [
        (r"b \vee e", either(b, e), r"b\,(c \vee d)", b * either(c, d)),
        (r"b \vee d \vee e", either(b, d, e), "bc", b * c),
        (r"b \vee c \vee de", either(b, c, d * e), "bc", b * c),
    ]
    if_a, with_a, if_not, without_a = left[which]
    Q, bound = a * with_a + (1 - a) * without_a, either(*chances)
    inputs = [[term.strip() for term in gate.split("=")[1].split(r"\vee")] for gate in gates]
    by_gates = prod(either(*(prod(q[x] for x in term) for term in gate)) for gate in inputs)

    def system() -> rb.System:
        return rb.parallel(*(rb.series(*(rb.parallel(*term) for term in gate)) for gate in inputs))

    return Question(
        rf"""The top event of a fault tree is the AND of three gates: ${gates[0]}$, ${gates[1]}$ and
        ${gates[2]}$. Here $\vee$ is OR, and a product is AND. The basic events are independent, and
        $a$ to $e$ have the probabilities {a}, {b}, {c}, {d} and {e}.

        Find the minimal cut sets by MOCUS, and from them the min-cut upper bound. Then find the exact
        probability, by a Shannon decomposition on $a$.""",
        [
            Answer(
                "Min-cut upper bound",
                bound,
                mistakes={"That is the plain sum of the cuts, the rare-event approximation.": sum(chances)},
                check=lambda: either(*(prod(q[x] for x in cut) for cut in system().minimal_cuts())),
            ),
            Answer(
                "Exact probability of the top event",
                Q,
                mistakes={
                    "The gates share events, so their probabilities do not multiply.": by_gates,
                    "That is the upper bound. Cuts that share events are not independent.": bound,
                    RARE_EVENT: sum(chances),
                    "The second branch applies only if $a$ has not occurred.": a * with_a + without_a,
                },
                check=lambda: system().unreliability(q=q),
            ),
        ],
        hint="An OR gate splits a row. Write a repeated event once, and strike out rows that hold others.",
        solution=rf"""Start with the row $G_1 G_2 G_3$. Replacing {steps}. Striking out again leaves
        {", ".join(f"${cut}$" for cut in cuts)}, with the probabilities {", ".join(map(number, chances))}.
        Their sum is {number(sum(chances))}, and the min-cut upper bound is
        $1 - \prod_j (1 - P_j) = {tex(bound)}$.

        If $a$ has occurred, what is left of the top event is ${if_a}$, of probability {number(with_a)}.
        If not, it is ${if_not}$, of probability {number(without_a)}. No event is repeated in either, and

        $$Q = {a} \times {tex(with_a)} + {tex(1 - a)} \times {tex(without_a)} = {tex(Q)}.$$

        Multiplying the three gates would give {number(by_gates, 3)}, which is too low.""",
    )


@problem("From words to a fault tree: a flooded underpass", difficulty=2, modelling=True)
def underpass(draw: Draw) -> Question:
    pump, float_switch = draw([0.03, 0.04, 0.05, 0.06, 0.08]), draw([0.02, 0.03, 0.05])
    grid, generator = draw([0.05, 0.08, 0.1, 0.15]), draw([0.04, 0.06, 0.1])
    keeper, screen = draw([0.2, 0.25, 0.3, 0.4]), draw([0.001, 0.002, 0.003])

    start = float_switch * keeper
    with_grid, without = pump**2, either(pump, generator)
    pumps = (1 - grid) * with_grid + grid * without
    Q = either(screen, start, pumps)
    first, second = either(pump, grid), either(pump, grid * generator)
    cut_sum = screen + start + pump**2 + grid * pump + grid * generator

    order, power = rb.parallel("switch", "keeper"), rb.parallel("grid", "generator")
    runs_A, runs_B = rb.series("pump A", "grid", order), rb.series("pump B", power, order)
    tree = rb.series("screen", rb.parallel(runs_A, runs_B))
    gates = {tree: "Flood", runs_A: "A idle", runs_B: "B idle", order: "No order", power: "No power"}

    def floods(a: int, b: int, g: int, d: int, f: int, k: int, s: int) -> object:
        return s or ((a or g or (f and k)) and (b or (g and d) or (f and k)))

    return Question(
        f"""In a storm, either of two pumps can keep an underpass dry. Both draw through one screen. Pump
        A runs only on the grid. Pump B runs on the grid or, if that fails, on a generator. One float
        switch starts both, and if it sticks a keeper may start them by hand.

        | Basic event | Probability in a storm |
        | --- | --- |
        | A given pump fails by itself | {pump} |
        | The grid fails | {grid} |
        | The generator fails | {generator} |
        | The float switch sticks | {float_switch} |
        | The keeper does not act | {keeper} |
        | The screen is blocked | {screen} |

        The events are independent. Draw the fault tree of "the underpass floods in a storm". How many
        minimal cut sets has it, and what is its exact probability?""",
        [
            Answer(
                "Number of minimal cut sets",
                5,
                whole=True,
                mistakes={
                    "One is missing. Look at what a failure of the grid leaves.": 4,
                    "Strike out every cut set that contains another.": 6,
                },
                check=tree.count_minimal_cuts,
            ),
            Answer(
                "Probability of a flood",
                Q,
                per=100,
                mistakes={
                    "The grid is under both pumps' gates, and is one event.": either(
                        screen, start, first * second
                    ),
                    "The grid and the start signal are shared, so the pumps' gates do not multiply.": either(
                        screen, either(first, start) * either(second, start)
                    ),
                    "The generator feeds only pump B.": either(screen, start, grid * generator, pump**2),
                    "A sound pump that gets no order to start is idle too.": either(screen, pumps),
                    RARE_EVENT: cut_sum,
                },
                check=lambda: by_enumeration(
                    floods, [pump, pump, grid, generator, float_switch, keeper, screen]
                ),
            ),
        ],
        hint="For each pump find its primary failure and its command faults. Then split on what is shared.",
        solution=rf"""It floods if the screen is blocked ($s$) OR both pumps are idle. Neither gets an order
        if the switch sticks AND the keeper does not act ($fk$). Pump A is idle by $a \vee g \vee fk$,
        where $g$ is the grid. Pump B is idle by $b \vee gd \vee fk$, where $d$ is the generator.
        Multiplying out and striking out leaves 5 minimal cut sets: $s$, $fk$, $ab$, $gb$ and $gd$.

        The last three share events, so split on the grid. If it fails, all hangs on pump B and the
        generator, and $b \vee d$ has the probability {number(without)}. If not, both pumps must fail:

        $${grid} \times {tex(without)} + {tex(1 - grid)} \times {pump}^2 = {tex(pumps)}.$$

        That part, $s$ and $fk$ are independent, so

        $$Q = 1 - (1 - {tex(pumps)})(1 - {screen})(1 - {tex(start)}) = {tex(Q)},$$

        or {number(100 * Q)}%. The sum of the cuts is {number(100 * cut_sum)}%, a little more.""",
        diagram=fault_tree(tree, labels=gates),
    )


@problem("From words to an event tree: a warehouse fire", difficulty=3, modelling=True)
def warehouse_fire(draw: Draw) -> Question:
    years, main = draw([8, 12, 15, 25, 40]), draw([0.01, 0.015, 0.02, 0.03])
    heads, late = draw([0.02, 0.03, 0.04, 0.05]), draw([0.1, 0.15, 0.2, 0.25])
    door = draw([0.05, 0.1, 0.15, 0.2])

    first, second = either(main, heads), either(main, late)
    both = main + (1 - main) * heads * late
    damaged, lost = (first - both) / years, both * door / years

    barriers = {
        "Sprinklers": rb.series("main", "heads"),
        "Brigade": rb.series("main", "late"),
        "Door": "door",
    }
    ends = {"W--": "Put out", "FW-": "Stock ruined", "FFW": "Bay lost", "FFF": "Warehouse lost"}
    tree = rb.practice.build_event_tree("Fire", barriers, ends)
    q = {"main": main, "heads": heads, "late": late, "door": door}

    def by_tree(*routes: str) -> float:
        return sum(tree.outcomes(q=q)[ends[route]] for route in routes)

    return Question(
        f"""A fire starts in the packing bay of a warehouse once in {years} years. Sprinklers should put it
        out. If they do not, the fire brigade should, though the stock in the bay is then ruined. If that
        fails too the bay burns out, and unless a fire door holds the whole warehouse is lost.

        The sprinklers and the brigade's hydrant draw on one water main, which is dry with probability
        {main}. Apart from that, the sprinklers fail with probability {heads}, the brigade comes too late
        with {late}, and the door fails with {door}. These four events are independent.

        Draw the event tree. Find the probability on the brigade's failure branch, the frequency of fires
        that the brigade puts out, and that of losing the warehouse.""",
        [
            Answer(
                "Probability that the brigade fails, given that the sprinklers have",
                both / first,
                mistakes={
                    "That is unconditional. Failed sprinklers are evidence about the main.": second,
                    "The brigade also fails if the main is dry.": late,
                    "That is the probability that both fail. Divide by that of the route so far.": both,
                },
                check=lambda: by_tree("FFW", "FFF") / by_tree("FFW", "FFF", "FW-"),
            ),
            Answer(
                "Fires put out by the brigade",
                damaged,
                per=1000,
                unit="years",
                mistakes={
                    "That leaves out the success of the brigade.": first / years,
                    "That treats the two barriers as independent.": first * (1 - second) / years,
                },
                check=lambda: by_tree("FW-") / years,
            ),
            Answer(
                "Losses of the warehouse",
                lost,
                per=10**6,
                unit="years",
                mistakes={
                    "That multiplies the barriers' own probabilities, but two share the main.": (
                        first * second * door / years
                    ),
                    "That is the probability for one fire. Multiply by the frequency of fires.": both * door,
                    "The door must fail as well.": both / years,
                },
                check=lambda: by_tree("FFF") / years,
            ),
        ],
        hint="Write each barrier as a fault tree. Find by cases the probability that the first two fail.",
        solution=rf"""The sequences are: sprinklers work; they fail and the brigade succeeds; both fail and
        the door holds; all three fail. The sprinklers fail with
        $\Pr(F_1) = 1 - {tex(1 - main)} \times {tex(1 - heads)} = {tex(first)}$.

        A dry main fails the first two barriers at once. Otherwise each must fail by itself:

        $$\Pr(F_1 F_2) = {main} + {tex(1 - main)} \times {heads} \times {late} = {tex(both)}.$$

        So $\Pr(F_2 \mid F_1) = {tex(both)}/{tex(first)} = {tex(both / first)}$, well above the
        unconditional {number(second, 3)}.

        The brigade puts out the share $\Pr(F_1) - \Pr(F_1 F_2) = {tex(first - both)}$ of the fires. With
        one fire in {years} years, that is {number(1000 * damaged)} per thousand years.

        The door shares nothing, so the warehouse is lost ${tex(both)} \times {door}/{years}$ times a
        year, or {number(1e6 * lost)} per million years. That is {number(both / first / second, 2)} times
        what independent barriers would give.""",
        diagram=event_tree(tree, q=q, highlight=[ends["FFF"]]),
    )


@problem("What a cut-off drops", difficulty=2)
def dropped_cuts(draw: Draw) -> Question:
    large, small = draw([2, 3, 4]), draw([20, 25, 30, 40, 50])
    high, low = draw([0.002, 0.003, 0.004, 0.005]), draw([0.0001, 0.0002, 0.0003])
    cut_off = draw([1e-6, 1e-7])

    kinds = [(large**2, high**2), (2 * large * small, high * low), (small**2, low**2)]
    draw.require(abs(log(high * low / cut_off)) > 0.01)
    kept = sum(count * chance for count, chance in kinds if chance > cut_off)
    everything = sum(count * chance for count, chance in kinds)
    train = either(*[high] * large, *[low] * small)
    mixed = "yes" if high * low > cut_off else "no"
    parts = [high] * large + [low] * small

    def by_package() -> float:
        trains = [[f"{name}{i}" for i in range(len(parts))] for name in "AB"]
        q = {name: each for names in trains for name, each in zip(names, parts, strict=True)}
        return rb.parallel(*(rb.series(*names) for names in trains)).unreliability(q=q)

    return Question(
        f"""A cooling system fails if both of its two like trains do. A train fails if any of its parts
        does. It has {large} machines, each with $q = {tex(high)}$, and {small} small parts, each with
        $q = {tex(low)}$. All are independent, and the trains share nothing.

        A program lists the minimal cut sets, drops those whose probability is below ${tex(cut_off)}$, and
        adds up the rest. What does it report, and what is the exact probability?""",
        [
            Answer(
                "Sum of the cut sets that are kept",
                kept,
                per=10**6,
                mistakes={
                    "That is the sum of all the cut sets, with none dropped.": everything,
                    "The machine of a mixed cut set can be in either train.": (
                        kept - large * small * high * low if high * low > cut_off else None
                    ),
                    "Any machine of one train pairs with any machine of the other.": (
                        kept - (large**2 - large) * high**2
                    ),
                },
                check=lambda: sum(x * y for x in parts for y in parts if x * y >= cut_off),
            ),
            Answer(
                "Exact probability",
                train**2,
                per=10**6,
                mistakes={RARE_EVENT: everything, "That is for one train, and both must fail.": train},
                check=by_package,
            ),
        ],
        hint="A cut set takes one part from each train. Count each of the three kinds, and find its size.",
        solution=rf"""A minimal cut set is one part of each train.

        | Kind | Number | Probability of each | Kept? |
        | --- | --- | --- | --- |
        | Two machines | {kinds[0][0]} | ${tex(high**2)}$ | yes |
        | A machine and a small part | {kinds[1][0]} | ${tex(high * low)}$ | {mixed} |
        | Two small parts | {number(small**2)} | ${tex(low**2)}$ | no |

        Those that are kept add up to {number(1e6 * kept)} per million.

        No event is repeated, so the exact value comes gate by gate. A train fails with probability
        $1 - (1 - {tex(high)})^{large}(1 - {tex(low)})^{{{small}}} = {tex(train)}$, and the square of that
        is {number(1e6 * train**2)} per million. The program has found {number(100 * kept / train**2, 2)}%
        of it, although every set that it dropped looked negligible.""",
    )


@problem("Three diesels and a log", difficulty=3)
def diesel_log(draw: Draw) -> Question:
    singles, doubles, triples = draw(range(110, 200, 10)), draw([4, 5, 6, 7, 8]), draw([1, 2, 3])
    q = draw([0.01, 0.015, 0.02, 0.025, 0.03])

    events, failures = singles + doubles + triples, singles + 2 * doubles + 3 * triples
    beta = (2 * doubles + 3 * triples) / failures
    q1, q2, q3 = singles / failures * q, doubles / failures * q, 3 * triples / failures * q
    Q = 3 * q1**2 + 3 * q2 + q3
    as_shares = 3 * (singles / events * q) ** 2 + (1.5 * doubles + triples) / events * q

    def linked() -> tuple[rb.System, dict[str, float]]:
        alpha = [count / events for count in (singles, doubles, triples)]
        return rb.structure.with_common_causes(rb.k_out_of_n(2, *"ABC"), list("ABC"), q=q, alpha=alpha)

    def by_cuts() -> float:
        system, chances = linked()
        return sum(prod(chances[x] for x in cut) for cut in system.minimal_cuts())

    return Question(
        rf"""A hospital has three like diesel generators, and needs two of them in a power cut. Each fails
        on demand with the total probability {q}. Logs of such groups, whose members are tested together,
        show {singles} events in which one diesel failed, {doubles} in which two did, and {triples} in which
        all three did.

        Find the factor $\beta$ of the MGL model. Then find the probability that the hospital lacks power,
        by the alpha-factor model and the rare-event approximation.""",
        [
            Answer(
                "MGL factor beta",
                beta,
                mistakes={
                    r"That is a share of the events. $\beta$ is a share of a member's failures.": (
                        (doubles + triples) / events
                    ),
                    r"The triple failures belong to $\beta$ too.": 2 * doubles / failures,
                },
                check=lambda: 1 - linked()[1]["A"] / q,
            ),
            Answer(
                "Probability that fewer than two diesels run",
                Q,
                per=1000,
                mistakes={
                    "That takes the diesels to be independent.": 3 * q**2,
                    "That is for the loss of all three. Two are needed.": (
                        q1**3 + 3 * q1 * q2 + 3 * q2**2 + q3
                    ),
                    "A member's double failures are divided between its two pairs.": Q + 3 * q2,
                    r"That takes $\alpha_k$ itself as the share, which is for staggered tests.": as_shares,
                    "That is the beta-factor model, in which a common cause always takes all three.": (
                        3 * q1**2 + beta * q
                    ),
                },
                check=by_cuts,
            ),
        ],
        hint="Count failed diesels, not events. Then list the basic events and pairs of them that stop two.",
        solution=rf"""The {events} events hold ${singles} + 2 \times {doubles} + 3 \times {triples}
        = {failures}$ failed diesels. Of these, {failures - singles} failed in company, so
        $\beta = {failures - singles}/{failures} = {tex(beta)}$.

        The shares $k\alpha_k/\bar k$ are ${singles}/{failures}$, ${2 * doubles}/{failures}$ and
        ${3 * triples}/{failures}$. Multiply each by $q$, and divide the second between a member's two
        pairs: $q_{{(1)}} = {tex(q1)}$, $q_{{(2)}} = {tex(q2)}$ and $q_{{(3)}} = {tex(q3)}$.

        Power is lost by any two single events, by any of three double events, or by the triple:

        $$Q \approx 3q_{{(1)}}^2 + 3q_{{(2)}} + q_{{(3)}} = {tex(3 * q1**2)} + {tex(3 * q2)} + {tex(q3)},$$

        or {number(1000 * Q)} per thousand. Independent diesels would have {number(3000 * q**2, 3)}.""",
    )


@problem("One source for two brakes", difficulty=2)
def one_source(draw: Draw) -> Question:
    median, factor = draw([0.001, 0.0015, 0.002, 0.003, 0.004, 0.005]), draw([2, 2.5, 3, 4, 5, 6])
    sensor = draw([2e-6, 4e-6, 5e-6, 8e-6, 1e-5, 2e-5])

    sigma = log(factor) / 1.645
    mean = median * exp(sigma**2 / 2)
    pair = mean**2 * exp(sigma**2)
    return Question(
        f"""A mine hoist overspeeds if its governor fails, or if both of two like brakes do. The governor's
        probability of failure has the mean ${tex(sensor)}$. The brakes fail independently, with one
        unknown probability $q$. A handbook gives it as lognormal, with a median of {median} and an error
        factor of {factor}. The 95th percentile of the standard normal distribution is 1.645.

        Find the mean of $q$, and the mean probability of overspeed in the rare-event approximation.""",
        [
            Answer(
                "Mean probability that one brake fails",
                mean,
                per=1000,
                mistakes={
                    "That is the median. The mean of a lognormal lies above it.": median,
                    r"The mean exceeds the median by $e^{\sigma^2/2}$, not $e^{\sigma^2}$.": (
                        median * exp(sigma**2)
                    ),
                },
                check=lambda: stats.lognorm.mean(sigma, scale=median),
            ),
            Answer(
                "Mean probability of overspeed",
                sensor + pair,
                per=10**6,
                mistakes={
                    "That is the square of the mean, and the mean of the square is needed.": sensor + mean**2,
                    "That squares the median, and gives no mean at all.": sensor + median**2,
                    "The governor is a cut set too.": pair,
                },
                check=lambda: sensor + stats.lognorm.moment(2, sigma, scale=median),
            ),
        ],
        hint=r"Get $\sigma$ from the error factor. The brakes' cut set needs the mean of $q^2$.",
        solution=rf"""Here $\sigma = \ln {factor}/1.645 = {tex(sigma)}$. The mean is the median times
        $e^{{\sigma^2/2}}$, so $m = {tex(mean)}$, or {number(1000 * mean)} per thousand.

        If the handbook is too low for one brake, it is too low for the other. Their cut set has the mean

        $$\mathrm{{E}}\,q^2 = m^2 e^{{\sigma^2}} = {tex(mean**2)} \times {tex(exp(sigma**2))} = {tex(pair)}.$$

        Means add, so with the governor the result is {number(1e6 * (sensor + pair))} per million. Putting
        the mean into the tree would give only {number(1e6 * (sensor + mean**2), 3)}.""",
    )


@problem("Two risk priority numbers", difficulty=1)
def priority_numbers(draw: Draw) -> Question:
    return Question(
        """In the FMECA of a lift, a worn door roller is rated $(S, O, D) = (3, 8, 6)$, for an RPN of 144.
        A cracked brake arm is rated $(10, 2, 4)$, for an RPN of 80. What follows from these two RPNs?""",
        [
            Choices(
                "Little: the brake arm may well be the greater risk.",
                {
                    "The roller carries 1.8 times the risk of the brake arm.": """The ratings are ranks
                    and not amounts, so a ratio of their products means nothing.""",
                    "The roller is the greater risk, though we cannot say by how much.": """Even the order
                    of two products can change if the steps of the scales are relabelled.""",
                    "The brake arm needs no action, since its RPN is under 100.": """A threshold on the
                    product lets a rare mode that can kill slip through.""",
                },
            )
        ],
        hint="Is a severity of 10 just over three times as bad as a severity of 3?",
        solution="""The ratings only put the modes in order on each scale. A fall of the car may be thousands
        of times worse than a noisy door, and the product does not know that. Read the severe rows first,
        and use rates and losses where amounts are needed.""",
    )


@problem("A truncated sum", difficulty=2)
def truncated_sum(draw: Draw) -> Question:
    return Question(
        """A program solves a large fault tree of AND and OR gates, with independent basic events. It drops
        the minimal cut sets below $10^{-9}$, and reports that the rest add up to $3 \\times 10^{-6}$. How
        does that stand to the exact probability?""",
        [
            Choices(
                "It may be too high or too low.",
                {
                    "It is an upper bound, as a sum of cut sets always is.": """Only the sum of all the
                    minimal cut sets is sure to be an upper bound.""",
                    "It is a lower bound, since some cut sets were dropped.": """The sets that were kept
                    overlap, and their sum counts the overlaps more than once.""",
                    "It is right to within the cut-off.": """Each dropped set is below the cut-off, but
                    there may be millions of them.""",
                },
            )
        ],
        hint="Two approximations have been made. In which direction does each err?",
        solution="""Adding cut sets errs upward, and dropping some errs downward. Either can win. Lower the
        cut-off until the sum settles, or solve the tree by a decision diagram, which makes neither error.""",
    )


@problem("Common cause or common ignorance", difficulty=2)
def cause_or_ignorance(draw: Draw) -> Question:
    return Question(
        """Two like valves take their failure probability from the same uncertain handbook figure. In a
        Monte Carlo study of the uncertainty in the top event, how should their probabilities be drawn?""",
        [
            Choices(
                "Draw one value in each run, and give it to both valves.",
                {
                    "Draw a value for each, since the valves fail independently.": """They fail
                    independently for a given probability, but our error about it is the same for both.""",
                    "Merge the two valves into one basic event.": """That would make them always fail
                    together. They share a number, and not a failure.""",
                    "Draw a value for each, and let a beta factor cover the shared figure.": """A beta
                    factor describes causes that fail both valves. It says nothing of a shared error in
                    the data, and a study may need both.""",
                },
            )
        ],
        hint="If the handbook's figure is three times too low for one valve, what is it for the other?",
        solution=r"""One source of data is one unknown, so it gets one draw. This state-of-knowledge
        correlation makes the mean of the pair's cut set $\mathrm{E}\,q^2$, which exceeds the square of the
        mean. Separate draws would understate both the mean and the spread.""",
    )


@problem("A second fork", difficulty=2)
def second_fork(draw: Draw) -> Question:
    return Question(
        """An event tree has two barriers. Taken alone, each fails on 1% of demands. Half of each figure is
        the failure of one battery, which both need, and they share nothing else. What belongs on the
        failure branch of the second barrier, after the first has failed?""",
        [
            Choices(
                "About 0.5.",
                {
                    "0.01, the figure from its own fault tree.": """A branch is conditional on the route
                    so far, and the first failure points to the battery.""",
                    "About 0.005, since the battery has been counted already.": """Counting the battery
                    once does not remove it. If it failed the first barrier, it fails the second.""",
                    "1, since the barriers share a battery.": """Half of the first barrier's failures have
                    other causes, and leave the battery sound.""",
                },
            )
        ],
        hint="Given that the first barrier has failed, how likely is it that the battery is dead?",
        solution=r"""The battery is dead in half of the cases in which the first barrier fails, and the second
        then fails for certain. In the other half it fails with probability about 0.005. So the branch has
        $0.5 + 0.5 \times 0.005$, fifty times the barrier's own figure.""",
    )


@problem("Down a decision diagram", difficulty=2)
def read_diagram(draw: Draw) -> Question:
    a, b, c, d = draw.several([0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4], 4)

    last_two = c * d
    with_a = b + (1 - b) * last_two
    without_a = b * c
    Q = a * with_a + (1 - a) * without_a
    cuts = [a * b, b * c, a * c * d]

    def happens(a: int, b: int, c: int, d: int) -> bool:
        return bool((b or a and d) and (a or c) and (b or c))

    return Question(
        rf"""A top event is the AND of three gates: $b \vee ad$, $a \vee c$ and $b \vee c$. The basic
        events are independent, and $a$ to $d$ have the probabilities {a}, {b}, {c} and {d}.

        Build the decision diagram in the order $a$, $b$, $c$, $d$. Give the probability at the node that
        is reached if $a$ has occurred, and that of the top event.""",
        [
            Answer(
                "Probability at the node after a has occurred",
                with_a,
                mistakes={
                    "The branch for $c$ and $d$ is taken only if $b$ has not occurred.": b + last_two,
                    "Both gates contain $b$, so they do not multiply.": either(b, d) * either(b, c),
                    "A node's probability is conditional on reaching it.": a * with_a,
                },
                check=lambda: by_enumeration(happens, [1, b, c, d]),
            ),
            Answer(
                "Probability of the top event",
                Q,
                mistakes={
                    RARE_EVENT: sum(cuts),
                    "The second branch applies only if $a$ has not occurred.": a * with_a + without_a,
                },
                check=lambda: by_enumeration(happens, [a, b, c, d]),
            ),
        ],
        hint=r"Split on $a$, then on $b$. Work out $q_x \Pr(f_1) + p_x \Pr(f_0)$ from the last node back.",
        solution=rf"""If $a$ has occurred, the gates leave $(b \vee d)(b \vee c)$, which is 1 if $b$
        occurs and $cd$ if not. If $a$ has not occurred they leave $bc$. Writing a node as its event
        and its two branches, the diagram is $(a, f_1, f_0)$ with

        $$f_1 = \bigl(b,\; 1,\; (c, (d, 1, 0), 0)\bigr),$$

        $$f_0 = \bigl(b,\; (c, 1, 0),\; 0\bigr).$$

        From the last node back, $\Pr(f_1) = {b} + {tex(1 - b)} \times {c} \times {d} = {tex(with_a)}$ and
        $\Pr(f_0) = {b} \times {c} = {tex(without_a)}$. So

        $$Q = {a} \times {tex(with_a)} + {tex(1 - a)} \times {tex(without_a)} = {tex(Q)}.$$

        The minimal cut sets are $ab$, $bc$ and $acd$, and their sum would give {number(sum(cuts), 3)}.""",
    )


@problem("An interval for an overfill", difficulty=3, modelling=True)
def overfill_interval(draw: Draw) -> Question:
    demands, demand_factor = draw([0.2, 0.5, 1, 2]), draw([2, 3, 4])
    q, factor = draw([0.002, 0.003, 0.004, 0.005]), draw([2, 2.5, 3])

    median = demands * q**2
    spread = sqrt(log(demand_factor) ** 2 + (2 * log(factor)) ** 2)
    apart = sqrt(log(demand_factor) ** 2 + 2 * log(factor) ** 2)
    high = median * exp(spread)

    def by_integration() -> float:
        """The frequency that is exceeded with probability 0.05, integrating over the switches' q."""
        z = np.linspace(-8, 8, 801)
        both = (q * factor ** (z / stats.norm.ppf(0.95))) ** 2
        rate = stats.lognorm(log(demand_factor) / stats.norm.ppf(0.95), scale=demands)
        weights = stats.norm.pdf(z) * (z[1] - z[0])
        times_median = optimize.brentq(lambda x: weights @ rate.sf(x * median / both) - 0.05, 1, 1000)
        return times_median * median

    return Question(
        f"""A tank overfills if its level control fails and both of two like switches then miss it. The
        yearly frequency of control failures is lognormal, with a median of {demands} and an error factor
        of {demand_factor}. The switches fail independently, with one unknown probability $q$ taken from
        another source. It is lognormal too, with a median of {q} and an error factor of {factor}.

        Find the median yearly frequency of an overfill, and the upper end of its central 90% interval.""",
        [
            Answer(
                "Median yearly frequency",
                median,
                per=10**6,
                mistakes={"Both switches must fail.": demands * q},
                check=lambda: exp(log(demands) + 2 * stats.norm.median(log(q), log(factor) / 1.645)),
            ),
            Answer(
                "95th percentile of the yearly frequency",
                high,
                per=10**6,
                mistakes={
                    "The switches share one $q$, so their errors are not independent.": median * exp(apart),
                    "That puts both sources at their 95th percentiles at once.": (
                        median * demand_factor * factor**2
                    ),
                    "The frequency of demands is in doubt too.": median * factor**2,
                },
                check=by_integration,
                check_within=1e-6,
            ),
        ],
        hint=r"The frequency's logarithm is a sum of two independent normal terms. One is $2\ln q$.",
        solution=rf"""With $\nu$ for the frequency of demands, that of an overfill is $\nu q^2$. Its
        logarithm, $\ln\nu + 2\ln q$, is normal. So the medians multiply, to ${demands} \times {q}^2$, or
        {number(1e6 * median)} in a million years.

        The logarithm of an error factor is 1.645 standard deviations. Doubling $\ln q$ doubles its
        standard deviation, and independent variances add. The error factor of the result therefore has

        $$\ln \mathrm{{EF}} = \sqrt{{(\ln {demand_factor})^2 + (2\ln {factor})^2}} = {tex(spread)},$$

        and is {number(exp(spread))}. The interval reaches that factor either way from the median: from
        {number(1e6 * median / exp(spread), 3)} to {number(1e6 * high)} in a million years. A separate draw
        for each switch would put its upper end at only {number(1e6 * median * exp(apart), 3)}.""",
    )
