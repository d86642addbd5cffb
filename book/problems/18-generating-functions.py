"""Problems for Chapter 18, The universal generating function. All data are illustrative."""

from collections.abc import Callable
from itertools import product
from math import erfc, hypot, prod, sqrt
from operator import add, mul

from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import stats

Unit = dict[float, float]


def composed(first: Unit, second: Unit, operator: Callable[[float, float], float]) -> Unit:
    """The composition of two generating functions, with like terms collected."""
    terms: Unit = {}
    for (g, p), (h, r) in product(first.items(), second.items()):
        terms[operator(g, h)] = terms.get(operator(g, h), 0) + p * r
    return dict(sorted(terms.items()))


def polynomial(unit: Unit) -> str:
    return " + ".join(rf"{tex(p)}\,z^{{{tex(g)}}}" for g, p in unit.items())


def below(unit: Unit, demand: float) -> float:
    return sum(p for g, p in unit.items() if g < demand)


def mean(unit: Unit) -> float:
    return sum(g * p for g, p in unit.items())


def over_states(result: Callable[..., float], *units: Unit) -> float:
    """The mean of a result over every joint state, with nothing collected."""
    return sum(
        result(*state) * prod(unit[g] for unit, g in zip(units, state, strict=True))
        for state in product(*units)
    )


@problem("Two boilers side by side", difficulty=1)
def two_boilers(draw: Draw) -> Question:
    half, small = draw([20, 25, 30]), draw([30, 35, 40, 45])
    out, derated, stopped = draw([0.02, 0.04, 0.05]), draw([0.1, 0.15, 0.2]), draw([0.05, 0.08, 0.1])
    demand = half + small

    first, second = {0: out, half: derated, 2 * half: 1 - out - derated}, {0: stopped, small: 1 - stopped}
    both = composed(first, second, add)
    U = below(both, demand)
    S = sum(p * (demand - g) for g, p in both.items() if g < demand)
    terms = " + ".join(rf"{tex(p)} \times {demand - g}" for g, p in both.items() if g < demand)
    return Question(
        f"""Two independent boilers feed one steam main. Their outputs, in tonnes an hour, have the
        generating functions $u_1(z) = {polynomial(first)}$ and $u_2(z) = {polynomial(second)}$. The
        demand is {demand}. Find the unavailability and the mean shortfall.""",
        [
            Answer(
                "U at this demand",
                U,
                per=100,
                mistakes={
                    "An output equal to the demand meets it.": U + both[demand],
                    "That is $A$, and $U$ was asked.": 1 - U,
                },
                check=lambda: over_states(lambda a, b: a + b < demand, first, second),
            ),
            Answer(
                "Mean shortfall",
                S,
                unit="tonnes an hour",
                mistakes={
                    "That is the mean during a shortage. Average over all the time.": (S / U),
                    "Only the missing part of the demand counts.": demand * U,
                },
                check=lambda: over_states(lambda a, b: max(demand - a - b, 0), first, second),
            ),
        ],
        hint="""Outputs side by side add, so multiply the polynomials in the ordinary way. Then look
        at the terms below the demand.""",
        solution=f"""Multiply the coefficients and add the exponents:

        $$u(z) = {polynomial(both)}.$$

        The terms below {demand} add up to {number(100 * U)}%. Weighting each by what it lacks gives
        $S = {terms} = {tex(S)}$ tonnes an hour.""",
    )


@problem("Loading a grain ship", difficulty=2, modelling=True)
def grain_terminal(draw: Draw) -> Question:
    pit, belt, slow = draw([300, 350, 400]), draw([500, 550]), draw([200, 250])
    idle, worn, broken = draw([0.1, 0.15, 0.2]), draw([0.1, 0.15, 0.2]), draw([0.02, 0.04, 0.05])

    one = {0: idle, pit: 1 - idle}
    pits, loader = composed(one, one, add), {0: broken, slow: worn, belt: 1 - worn - broken}
    line = composed(pits, loader, min)
    W = mean(line)
    return Question(
        f"""A terminal has two tipping pits. Each can take in {pit} tonnes of grain an hour, but is
        blocked {number(100 * idle)}% of the time. Both discharge on to one ship loader, with no
        store in between. The loader can move {belt} tonnes an hour, but for {number(100 * worn)}%
        of the time dust holds it to {slow}, and for another {number(100 * broken)}% it is stopped.
        The three are independent, and there is always grain to load. Find the mean rate of loading,
        and the share of time for which the rate is below {pit} tonnes an hour.""",
        [
            Answer(
                "Mean rate of loading",
                W,
                unit="tonnes an hour",
                mistakes={
                    "Means can be put through a sum, but not through a minimum.": (
                        min(mean(pits), mean(loader))
                    ),
                    "The two pits work together, so their flows add.": (
                        mean(composed(composed(one, one, max), loader, min))
                    ),
                },
                check=lambda: over_states(lambda a, b, c: min(a + b, c), one, one, loader),
            ),
            Answer(
                "Share of time below one pit's rate",
                below(line, pit),
                per=100,
                mistakes={
                    "The pits can also both be blocked.": worn + broken,
                    "One pit is enough for this rate.": below(line, pit + 1),
                },
                check=lambda: over_states(lambda a, b, c: min(a + b, c) < pit, one, one, loader),
            ),
        ],
        hint="Compose the pits under addition, and the result with the loader under the minimum.",
        solution=rf"""The pits work side by side, and give ${polynomial(pits)}$. The loader is
        ${polynomial(loader)}$. The grain passes through one and then the other, so compose them
        under $\min$ and collect like terms:

        $$u(z) = {polynomial(line)}.$$

        The mean of the exponents is {number(W)} tonnes an hour. The first two terms lie below
        {pit}, and add up to {number(100 * below(line, pit))}%.""",
    )


@problem("An order that must go out in time", difficulty=2, modelling=True)
def order_in_time(draw: Draw) -> Question:
    quick, slow, late = draw([2, 3]), draw([6, 7]), draw([0.1, 0.15, 0.2, 0.25])
    usual, long, held = draw([4, 5]), draw([8, 9]), draw([0.05, 0.1, 0.2])
    extra, rework = draw([2, 3]), draw([0.1, 0.2, 0.3])

    frame, motor, test = (
        {quick: 1 - late, slow: late},
        {usual: 1 - held, long: held},
        {1: 1 - rework, 1 + extra: rework},
    )
    ready = composed(frame, motor, max)
    done = composed(ready, test, add)
    promise = long
    missed = 1 - below(done, promise + 1)
    return Question(
        f"""A workshop builds a machine to order. The frame and the motor are started together, by
        different teams. The frame takes {quick} days, or {slow} with probability {late}. The motor
        takes {usual} days, or {long} with probability {held}. Once both are ready, assembly takes 1
        day, or {1 + extra} with probability {rework}. The three times are independent. Find the
        mean time to finish, and the probability that it is more than {promise} days.""",
        [
            Answer(
                "Mean time to finish",
                mean(done),
                unit="days",
                mistakes={
                    "The mean of the later of two times is more than the later of their means.": (
                        max(mean(frame), mean(motor)) + mean(test)
                    ),
                    """The frame and the motor are built at the same time, so their times do not
                    add.""": (mean(frame) + mean(motor) + mean(test)),
                    "Assembly needs both parts, so it waits for the later one.": (
                        mean(composed(frame, motor, min)) + mean(test)
                    ),
                },
                check=lambda: over_states(lambda a, b, c: max(a, b) + c, frame, motor, test),
            ),
            Answer(
                "Probability of being late",
                missed,
                per=100,
                mistakes={
                    "Finishing on the promised day is not late.": (
                        missed + done[promise] if promise in done else None
                    ),
                    "That is the probability of being in time.": 1 - missed,
                },
                check=lambda: over_states(lambda a, b, c: max(a, b) + c > promise, frame, motor, test),
            ),
        ],
        hint="""Let the exponent be a time. Which operator joins two jobs that must both be
        finished, and which joins one job after another?""",
        solution=rf"""Both parts are ready at the later of their times, so compose them under
        $\max$, which gives ${polynomial(ready)}$. Assembly comes after, so compose with
        ${polynomial(test)}$ under addition:

        $$u(z) = {polynomial(done)}.$$

        The mean is {number(mean(done))} days. The terms above {promise} add up to
        {number(100 * missed)}%.""",
    )


@problem("A scale out of specification", difficulty=2)
def weighing_errors(draw: Draw) -> Question:
    good, drifted, drift = draw([2, 3]), draw([6, 7]), draw([0.05, 0.08, 0.1, 0.15])
    quiet, noisy, noise = draw([3, 4]), draw([5, 6]), draw([0.04, 0.1, 0.12, 0.2])
    limit = draw([6.5, 7.5, 8])

    cell, amplifier = {good: 1 - drift, drifted: drift}, {quiet: 1 - noise, noisy: noise}
    scale = composed(cell, amplifier, hypot)
    draw.require(all(abs(sigma - limit) > 0.05 for sigma in scale))
    out, summed = 1 - below(scale, limit), 1 - below(composed(cell, amplifier, add), limit + 0.01)
    tails = {sigma: erfc(limit / sigma / sqrt(2)) for sigma in scale}
    wrong = sum(p * tails[sigma] for sigma, p in scale.items())
    table = "\n        ".join(f"| {limit / sigma:.2f} | {number(tails[sigma])} |" for sigma in scale)
    terms = " + ".join(rf"{tex(p)} \times {tex(tails[sigma])}" for sigma, p in scale.items())

    def by_normal(a: float, b: float) -> float:
        return 2 * stats.norm.cdf(-limit, scale=sqrt(a**2 + b**2))

    return Question(
        rf"""A scale has a load cell and an amplifier, which add independent normal errors of zero
        mean. The cell's standard deviation is {good} g, or {drifted} g when it has drifted, as it
        has with probability {drift}. The amplifier's is {quiet} g, or {noisy} g with probability
        {noise}, independently. Find the probability that the scale's own $\sigma$ exceeds {limit}
        g, and the probability that a reading is more than {limit} g wrong. You will need these
        normal tails, with $x$ rounded.

        | $x$ | $2\Phi(-x)$ |
        | --- | --- |
        {table}""",
        [
            Answer(
                "Probability that sigma is too large",
                out,
                per=100,
                mistakes={
                    "Independent errors add in squares.": (summed if summed > 1.02 * out else None),
                    "That is the probability of being within the specification.": (1 - out),
                },
                check=lambda: over_states(lambda a, b: a**2 + b**2 > limit**2, cell, amplifier),
            ),
            Answer(
                "Probability of a wrong reading",
                wrong,
                per=100,
                mistakes={
                    r"A large $\sigma$ and a wrong reading are different events.": out,
                    "A reading can be wrong in either direction.": wrong / 2,
                },
                check=lambda: over_states(by_normal, cell, amplifier),
            ),
        ],
        hint=r"""Compose the two parts under $\sqrt{\sigma_1^2 + \sigma_2^2}$. Every term, even the
        healthy one, gives some wrong readings.""",
        solution=rf"""The variances add, so the scale's $\sigma$ has the generating function

        $$u(z) = {polynomial(scale)}.$$

        The terms above {limit} add up to {number(100 * out)}%. In a state with the spread $\sigma$,
        a reading is wrong with probability $2\Phi(-{limit}/\sigma)$. Averaging over the terms gives
        ${terms}$, or {number(100 * wrong)}%.""",
    )


@problem("Two turbines, one intake", difficulty=3, modelling=True)
def shared_intake(draw: Draw) -> Question:
    size, diesel = draw([4, 5, 6]), draw([2, 3])
    q, blocked, off = draw([0.05, 0.08, 0.1]), draw([0.02, 0.03, 0.05]), draw([0.1, 0.15, 0.2])
    peak = draw([0.2, 0.25, 0.3, 0.4])

    turbine, intake, engine = {0: q, size: 1 - q}, {0: blocked, 1: 1 - blocked}, {0: off, diesel: 1 - off}
    water = composed(composed(turbine, turbine, add), intake, mul)
    plant = composed(water, engine, add)
    low, high = diesel, size + diesel

    def unmet(supply: Unit) -> float:
        return (1 - peak) * below(supply, low) + peak * below(supply, high)

    alone = composed(turbine, intake, mul)
    U, apart = unmet(plant), unmet(composed(composed(alone, alone, add), engine, add))

    def by_states() -> float:
        units = turbine, turbine, intake, engine, {low: 1 - peak, high: peak}
        return over_states(lambda a, b, clear, c, demand: clear * (a + b) + c < demand, *units)

    return Question(
        f"""A mountain village has two water turbines of {size} MW, each out of order with
        probability {q}. Both draw on one intake, which ice blocks with probability {blocked}. A
        diesel set of {diesel} MW is out of order with probability {off}. The village needs {high}
        MW for {number(100 * peak)}% of the time, and {low} MW otherwise. All these are independent.
        For what share of the time is the demand not met?""",
        [
            Answer(
                "Loss-of-load probability",
                U,
                per=100,
                mistakes={
                    """There is one intake. Applied to each turbine separately, it counts as
                    two.""": apart,
                    "The mean demand cannot stand in for its distribution.": (
                        below(plant, low + peak * size)
                    ),
                    "That is for the peak alone.": below(plant, high),
                },
                check=lambda: by_states(),
            ),
        ],
        hint="""Add the turbines first, and apply the intake once to their total. Find the
        unavailability at each demand, and then average.""",
        solution=f"""Compose the two turbines under addition. Then multiply their total by the
        intake, a unit that is 0 or 1, to get ${polynomial(water)}$. Adding the diesel set,

        $$u(z) = {polynomial(plant)}.$$

        The terms below {low} give {number(below(plant, low))}, and those below {high}
        give {number(below(plant, high))}. Weighted by {number(1 - peak)} and {peak}, they make
        {number(100 * U)}%.""",
    )


@problem("A polynomial of choices", difficulty=2)
def sifted_polynomial(draw: Draw) -> Question:
    small, large = draw([(1, 2), (2, 3), (2, 4), (1, 3), (3, 4)])
    first = {0: draw([0.6, 0.65, 0.7]), small: draw(range(86, 94)) / 100, 2 * small: draw([0.97, 0.98, 0.99])}
    second = {0: draw([0.7, 0.75, 0.8]), large: draw(range(92, 98)) / 100, 2 * large: 0.99}
    room = draw(range(large + 1, 2 * large + small + 1))

    terms = sorted(
        (v + w, -p * r, v // small, w // large) for v, p in first.items() for w, r in second.items()
    )
    kept = [terms[0]]
    for term in terms:
        if term[1] < kept[-1][1]:
            kept.append(term)
    volume, loss, seals, filters = [term for term in kept if term[0] <= room][-1]
    R, collected = -loss, composed(first, second, add)[volume]
    fullest = max((v, -each) for v, each, *_ in terms if v <= room)[1]
    too_big = next(-term[1] for term in kept if term[0] > room)

    def by_search() -> float:
        return max(first[v] * second[w] for v, w in product(first, second) if v + w <= room)

    return Question(
        f"""A yacht's water maker needs a seal and a filter. With no, one or two spares, the seals
        have $u_1(z) = {polynomial(first)}$ and the filters have $u_2(z) = {polynomial(second)}$.
        Each coefficient is a reliability, and each exponent is the volume of the spares in litres.
        Multiply and sift. What is the greatest reliability for a locker of {room} litres?""",
        [
            Answer(
                "Greatest reliability",
                R,
                mistakes={
                    """Terms of equal volume are rival designs. Keep the better, and do not add
                    them.""": (collected if collected > 1.01 * R else None),
                    "The kit that fills the locker best need not be the most reliable.": (
                        fullest if fullest < 0.98 * R else None
                    ),
                    "That kit does not fit.": too_big,
                },
                check=lambda: by_search(),
            ),
        ],
        hint="""Multiply coefficients and add exponents, as usual. But drop a term if another takes
        no more room and is at least as reliable.""",
        solution=f"""The product has nine terms, one for each kit. Sort them by volume, and keep
        those that beat all before them:

        $${polynomial({term[0]: -term[1] for term in kept})}.$$

        The last that fits takes {volume} litres, and has $R = {tex(R)}$. Its label says what to
        load: the numbers of spare seals and filters are {seals} and {filters}.""",
    )


@problem("The mean flow through two sections", difficulty=1)
def mean_of_a_minimum(draw: Draw) -> Question:
    return Question(
        """A pump and a pipe are in series, and their capacities vary independently. Each is 0 or
        200 litres a second with equal probability, and so averages 100. What is the mean flow?""",
        [
            Choices(
                "50 litres a second.",
                {
                    "100 litres a second.": (
                        """That is the smaller of the means. Whenever one section is at 0, the
                        other's capacity is wasted."""
                    ),
                    "150 litres a second.": (
                        """That is the mean of the larger capacity. In series the smaller one sets
                        the flow."""
                    ),
                    "200 litres a second.": ("Capacities add side by side, and not one after the other."),
                },
            ),
        ],
        hint="Write out the four joint states, and the flow in each.",
        solution=r"""Composing under $\min$ gives $0.75\,z^0 + 0.25\,z^{200}$, whose mean is 50.
        Means can be put through a sum, but a minimum needs the whole distributions.""",
    )


@problem("What composition needs", difficulty=2)
def what_composition_needs(draw: Draw) -> Question:
    return Question(
        """Two units are composed by multiplying the coefficients of their generating functions and
        applying an operator to the exponents. What must be true for the result to be right?""",
        [
            Choices(
                "The units are independent.",
                {
                    "The operator is addition.": (
                        """Any function of the two performances will do. That is what makes the
                        method universal."""
                    ),
                    "The performances are whole numbers.": (
                        """No number is ever put for $z$, so an exponent may be anything, even a
                        list."""
                    ),
                    "The units have the same number of states.": (
                        "Every term of one meets every term of the other, however many there are."
                    ),
                },
            ),
        ],
        hint="Why are the coefficients multiplied?",
        solution="""A product of coefficients is the probability of a joint state only if the units
        are independent. A supply that both share must therefore be applied once, after they have
        been composed, and not to each separately.""",
    )


@problem("Will a tank help?", difficulty=2)
def snapshot_only(draw: Draw) -> Question:
    return Question(
        """A station's generating function shows that it falls short of the demand 2% of the time. A
        tank could cover any shortage of up to an hour. What does the generating function say about
        the share of time short with the tank?""",
        [
            Choices(
                "Too little: the lengths of the shortages are needed.",
                {
                    "It can be found by adding the tank's flow to every exponent.": (
                        "That would be one more pump, which never runs dry. A tank has a memory."
                    ),
                    "It stays at 2%, since the tank makes no water of its own.": (
                        """The tank carries water from times of surplus to times of shortage, and
                        may remove nearly all of them."""
                    ),
                    "It can be found from the mean shortfall and the tank's volume.": (
                        """The mean shortfall is also a long-run average, and is the same for many
                        short gaps as for one long one."""
                    ),
                },
            ),
        ],
        hint="Compare half an hour short every day with a week short every year.",
        solution="""Both patterns are short 2% of the time, and have the same generating function.
        The tank cures the first and hardly touches the second. To tell them apart takes the failure
        frequency and the down times, as from a Markov model.""",
    )


@problem("Where a term came from", difficulty=2)
def traced_term(draw: Draw) -> Question:
    full = draw([40, 60, 80, 100])
    stopped, worn = draw([0.02, 0.03, 0.04, 0.05]), draw([0.06, 0.08, 0.1, 0.12, 0.15])
    clogged = draw([0.03, 0.04, 0.05, 0.06, 0.08])

    half, sound = full // 2, round(1 - stopped - worn, 2)
    pump = {0: stopped, half: worn, full: sound}
    strainer = {full: clogged, 2 * full: round(1 - clogged, 2)}
    by_pumps = 2 * stopped * sound + worn**2
    strainer_alone, with_worn = clogged * sound**2, clogged * 2 * worn * sound
    term = by_pumps + strainer_alone + with_worn

    def of_term(label: Callable[..., bool]) -> float:
        return over_states(lambda a, b, s: min(a + b, s) == full and label(a, b, s), pump, pump, strainer)

    return Question(
        f"""Two like pumps work side by side and feed one strainer. With flows in litres a second,
        each pump has $u(z) = {polynomial(pump)}$, and the strainer has $u(z) =
        {polynomial(strainer)}$. All three are independent. For what share of the time is the flow
        exactly {full}? The meter shows that flow now. How likely is it that both pumps are in
        perfect order, so that only the strainer needs attention?""",
        [
            Answer(
                f"Share of time at a flow of {full}",
                term,
                mistakes={
                    "A clogged strainer also cuts every higher flow down to this one.": by_pumps,
                    "Either pump can be the one that is stopped or worn.": (
                        term - stopped * sound - with_worn / 2
                    ),
                },
                check=lambda: of_term(lambda a, b, s: True),
            ),
            Answer(
                "Probability that only the strainer is at fault",
                strainer_alone / term,
                mistakes={
                    "That is a share of all time. Divide by the coefficient of the term.": strainer_alone,
                    "Some of those products have a worn pump in their label too.": (
                        (strainer_alone + with_worn) / term
                    ),
                },
                check=lambda: of_term(lambda a, b, s: a == b == full) / of_term(lambda a, b, s: True),
            ),
        ],
        hint="""Before you collect the products with this exponent, label each with the states of the
        units that made it.""",
        solution=rf"""Three kinds of product have the exponent {full}.

        The pumps give exactly {full} if one is stopped and the other sound, or if both give {half}.
        Either state of the strainer passes that, so these products add up to $2 \times {stopped}
        \times {sound} + {worn}^2 = {tex(by_pumps)}$.

        A clogged strainer behind one sound pump and one that gives {half} has the probability
        ${clogged} \times 2 \times {worn} \times {sound} = {tex(with_worn)}$. Behind two sound pumps
        it has ${clogged} \times {sound}^2 = {tex(strainer_alone)}$.

        The collected term is ${tex(term)}\,z^{{{full}}}$. Only the last product has both pumps in
        perfect order, and its share of the term is {number(strainer_alone / term)}.""",
    )
