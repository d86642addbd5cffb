"""Problems for Chapter 5, Systems without repair. All data are illustrative."""

from collections.abc import Callable
from itertools import count, product
from math import comb, exp, expm1, factorial, gamma, prod

import numpy as np
import reliabook as rb
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import integrate, linalg, stats

THAT_IS_R = "That is $R$, and $Q$ was asked."


def by_enumeration(works: Callable[..., object], q: list[float]) -> float:
    """Q, summed over every state in which the system has failed."""
    return sum(
        prod(1 - each if up else each for up, each in zip(state, q, strict=True))
        for state in product([0, 1], repeat=len(q))
        if not works(*state)
    )


def stage_generator(rates: list[float]) -> np.ndarray:
    """The generator of a life that passes through exponential stages in turn."""
    return np.diag(rates[:-1], 1) - np.diag(rates)


@problem("A circuit board", difficulty=1)
def circuit_board(draw: Draw) -> Question:
    capacitors, capacitor = draw([12, 16, 20, 24, 30, 40]), draw([20, 30, 50, 80])
    connectors, connector = draw([2, 3, 4, 6]), draw([100, 150, 200, 250])
    processor = draw([400, 600, 900, 1200])
    years = draw([5, 8, 10, 12, 15])

    fit = capacitors * capacitor + connectors * connector + processor
    exposure = fit * 1e-9 * 8760 * years
    Q = -expm1(-exposure)
    once = capacitor + connector + processor

    def survival(hours: float) -> float:
        parts = [capacitor] * capacitors + [connector] * connectors + [processor]
        return prod(exp(-part * 1e-9 * hours) for part in parts)

    return Question(
        rf"""A board carries {capacitors} capacitors of {capacitor} FIT each, {connectors}
        connectors of {connector} FIT each and a processor of {number(processor)} FIT. One FIT is
        a constant rate of one failure in $10^9$ hours, and every part is needed. Find the board's
        MTTF, and the probability that it fails within {years} years of 8,760 hours.""",
        [
            Answer(
                "MTTF",
                1e9 / fit,
                unit="hours",
                mistakes={
                    "Multiply each kind's rate by the number of such parts.": 1e9 / once,
                    "That is the life of the processor alone.": 1e9 / processor,
                },
                check=lambda: integrate.quad(survival, 0, 5e7)[0],
            ),
            Answer(
                f"Q within {years} years",
                Q,
                per=100,
                mistakes={
                    THAT_IS_R: 1 - Q,
                    r"That is $\Lambda t$, which is near $Q$ only while it is small.": exposure,
                },
                check=lambda: 1 - survival(8760 * years),
            ),
        ],
        hint="In a series system the failure rates add, and the sum is again a constant rate.",
        solution=rf"""Every part is needed, so the board is a series system and the rates add:

        $$\Lambda = {capacitors} \times {capacitor} + {connectors} \times {connector}
        + {tex(processor)} = {tex(fit)} \text{{ FIT}}.$$

        That is ${tex(fit * 1e-9)}$ per hour, so the MTTF is $1/\Lambda = {tex(1e9 / fit)}$ hours.
        The mission lasts {number(8760 * years)} hours, which gives $\Lambda t = {tex(exposure)}$
        and $Q = 1 - e^{{-\Lambda t}} = {tex(Q)}$, or {number(100 * Q)}%.""",
    )


@problem("A disk array", difficulty=1)
def disk_array(draw: Draw) -> Question:
    n, spare = draw([5, 6, 7, 8, 9, 10]), draw([1, 2])
    q = draw([0.02, 0.025, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.1])

    k, d = n - spare, spare + 1
    terms = [comb(n, j) * q**j * (1 - q) ** (n - j) for j in range(n + 1)]
    Q, bound = sum(terms[d:]), comb(n, d) * q**d
    one_early = sum(terms[spare:])
    survivals = " + ".join(tex(term, 7) for term in terms[:d])
    return Question(
        f"""An array of {n} disks keeps its data while any {k} of them work. Between two visits by
        a technician each disk fails with probability {q}, independently of the others. Find the
        exact probability that the data are lost between two visits.""",
        [
            Answer(
                "Q of the array",
                Q,
                per=1000,
                mistakes={
                    THAT_IS_R: 1 - Q,
                    f"That is exactly {d} failures. More than {d} lose the data too.": terms[d],
                    r"That is the upper bound $\binom nd q^d$, not the exact value.": bound,
                    f"The array survives the loss of {spare}. It takes {d} to stop it.": one_early,
                },
                check=lambda: rb.k_out_of_n(k, *range(n)).unreliability(q=q),
            )
        ],
        hint="How many failures does it take to lose the data? Their number is binomial.",
        solution=rf"""This is a {k}-out-of-{n} system, and it takes $d = {n} - {k} + 1 = {d}$
        failures to stop it. The short sum is the one for fewer failures than that. Keep many
        digits, since most will cancel:

        $$R = \sum_{{j=0}}^{{{spare}}} \binom{{{n}}}{{j}} \times {q}^j \times
        {tex(1 - q)}^{{{n} - j}} = {survivals}.$$

        So $Q = 1 - R = {tex(Q)}$, or {number(1000 * Q)} per thousand. As a check, the bound
        $\binom{{{n}}}{{{d}}} \times {q}^{d} = {tex(bound)}$ lies above it, as it must.""",
    )


@problem("From words to blocks: a fire-water station", difficulty=2, modelling=True)
def fire_water(draw: Draw) -> Question:
    pump, motor = draw([0.02, 0.03, 0.04, 0.05]), draw([0.01, 0.02, 0.03])
    grid, engine = draw([0.05, 0.08, 0.1, 0.15]), draw([0.06, 0.08, 0.1, 0.12])
    switch, drain = draw([0.03, 0.04, 0.05, 0.06]), draw([0.001, 0.002, 0.003])

    electric = 1 - (1 - grid) * (1 - motor) * (1 - pump)
    diesel = 1 - (1 - engine) * (1 - pump)
    signal = 3 * switch**2 - 2 * switch**3
    tight = (1 - drain) ** 2

    def station_Q(flow: float = electric * diesel, vote: float = signal, R: float = tight) -> float:
        return 1 - (1 - flow) * (1 - vote) * R

    def works(g: int, m: int, p1: int, e: int, p2: int, *rest: int) -> object:
        return (g and m and p1 or e and p2) and sum(rest[:3]) >= 2 and all(rest[3:])

    Q = station_Q()
    either_drain, any_switch = station_Q(R=1 - drain**2), station_Q(vote=switch**3)
    grid_for_all = station_Q(flow=(motor + pump - motor * pump) * diesel, R=tight * (1 - grid))
    return Question(
        f"""A station must deliver water when a fire breaks out. It has two pumps, and either is
        enough. One is turned by an electric motor fed from the grid, and the other by a diesel
        engine. Both are started when at least two of three pressure switches call for water. Two
        drain valves are piped side by side on the main, and if either has been left open the
        water runs to waste.

        | Item | Probability that it fails on the day |
        | --- | --- |
        | Each pump | {pump} |
        | Motor | {motor} |
        | Grid | {grid} |
        | Engine | {engine} |
        | Each switch | {switch} |
        | Each drain valve | {drain} |

        Failures are independent. Draw the block diagram, and find the probability that the
        station fails to deliver.""",
        [
            Answer(
                "Q of the station",
                Q,
                per=100,
                mistakes={
                    THAT_IS_R: 1 - Q,
                    "The drain valves are piped in parallel, but both must hold.": either_drain,
                    "One switch is not enough to start the pumps: it takes two.": any_switch,
                    "The diesel pump does not need the grid.": grid_for_all,
                },
                check=lambda: by_enumeration(
                    works, [grid, motor, pump, engine, pump, *[switch] * 3, drain, drain]
                ),
            )
        ],
        hint="""List the functions that success needs, and put them in series. Then list the ways
        of providing each. Ask of every item: if it alone fails, does the water stop?""",
        solution=rf"""Success needs three things, which go in series: a signal, a flow and a tight
        main.

        1. The signal is two out of three. With $q = {switch}$ it fails with probability
        $3q^2(1 - q) + q^3 = {tex(signal)}$.
        2. The flow has two ways. Grid, motor and pump in series fail with probability
        $1 - {tex(1 - grid)} \times {tex(1 - motor)} \times {tex(1 - pump)} = {tex(electric)}$,
        and engine and pump with $1 - {tex(1 - engine)} \times {tex(1 - pump)} = {tex(diesel)}$.
        Both ways fail with the product, {number(electric * diesel)}.
        3. Both drain valves must hold, so they are in series however they are piped:
        ${tex(1 - drain)}^2 = {tex(tight)}$.

        $$Q = 1 - (1 - {tex(signal)})(1 - {tex(electric * diesel)}) \times {tex(tight)}
        = {tex(Q)},$$

        or {number(100 * Q)}%.""",
        diagram=rb.series(
            rb.k_out_of_n(2, "switch 1", "switch 2", "switch 3"),
            rb.parallel(rb.series("grid", "motor", "pump 1"), rb.series("engine", "pump 2")),
            "drain 1",
            "drain 2",
        ),
    )


@problem("From words to blocks: two routes, one duct", difficulty=2, modelling=True)
def shared_duct(draw: Draw) -> Question:
    router, fibre = (draw([0.03, 0.04, 0.05, 0.06, 0.08]), draw([0.05, 0.08, 0.1, 0.12, 0.15]))
    duct, radio = draw([0.01, 0.015, 0.02, 0.03]), draw([0.1, 0.15, 0.2, 0.25, 0.3])

    route = 1 - (1 - router) * (1 - fibre)
    land = 1 - (1 - duct) * (1 - route**2)
    Q = land * radio
    sound_duct = route**2 * radio
    two_ducts = (1 - (1 - duct) * (1 - route)) ** 2 * radio
    birnbaum = radio - sound_duct
    share = birnbaum * duct / Q

    def cut_off(duct: float) -> float:
        return by_enumeration(
            lambda d, r1, f1, r2, f2, air: (d and r1 and f1) or (d and r2 and f2) or air,
            [duct, router, fibre, router, fibre, radio],
        )

    return Question(
        f"""An island clinic must stay connected through the storm season, when nothing can be
        mended. It has two fibres to the mainland, each with a router of its own, and a radio link
        that needs neither router. Any one connection will do. Both fibres leave the island
        through one duct, and a landslide that takes the duct cuts them both.

        In a season a router fails with probability {router}, a fibre by itself with {fibre}, the
        duct with {duct} and the radio with {radio}, all independently. Find the probability that
        the clinic is cut off. What share of it would vanish if the duct could not fail?""",
        [
            Answer(
                "Q of the connection",
                Q,
                per=1000,
                mistakes={
                    "The duct is one element. Drawn in both branches, it counts as two.": two_ducts,
                    "The radio does not pass through the duct.": 1 - (1 - duct) * (1 - sound_duct),
                    "The duct has been left out.": sound_duct,
                },
                check=lambda: cut_off(duct),
            ),
            Answer(
                "Share of Q that would vanish",
                share,
                per=100,
                mistakes={
                    "That is the Birnbaum importance. Multiply by $q$, divide by $Q$.": birnbaum,
                    "That is the share that would remain.": 1 - share,
                    "That counts the seasons in which both routes are lost anyway.": duct / land,
                },
                check=lambda: 1 - cut_off(0) / cut_off(duct),
            ),
        ],
        hint="Draw the diagram so that each item appears once. What does the duct stand before?",
        solution=rf"""The duct serves both fibres, so it is drawn once, in series with the pair of
        routes. The radio is in parallel with all of that.

        A route fails with probability $1 - {tex(1 - router)} \times {tex(1 - fibre)} =
        {tex(route)}$, and both with its square, {number(route**2)}. With the duct, the way by land
        fails with probability $1 - {tex(1 - duct)} \times (1 - {tex(route**2)}) = {tex(land)}$. So
        $Q = {tex(land)} \times {radio} = {tex(Q)}$, or {number(1000 * Q)} per thousand.

        A perfect duct would leave ${tex(route**2)} \times {radio} = {tex(sound_duct)}$. The share
        that vanishes is $1 - {tex(sound_duct)}/{tex(Q)}$, or {number(100 * share)}%. This is the
        duct's criticality importance.""",
        diagram=rb.parallel(
            rb.series("duct", rb.parallel(*(rb.series(f"router {i}", f"fibre {i}") for i in "12"))), "radio"
        ),
    )


@problem("Spares that wait warm", difficulty=2)
def warm_spares(draw: Draw) -> Question:
    k, t = draw([2, 3, 4]), draw([4000, 5000, 6000, 8000, 10_000])
    working, share = draw([40, 50, 60, 80, 100]), draw([0.1, 0.2, 0.25, 0.4, 0.5])

    rate, resting = working * 1e-6, working * share * 1e-6

    def stages(resting: float) -> list[float]:
        return [k * rate + j * resting for j in range(3)]

    def terms(resting: float, w: float) -> list[float]:
        return [prod(stages(resting)[:j]) * w**j / factorial(j) for j in range(3)]

    def failure(resting: float, w: float) -> float:
        return 1 - exp(-k * rate * t) * sum(terms(resting, w))

    def mean(resting: float) -> float:
        return sum(1 / each for each in stages(resting))

    w = -expm1(-resting * t) / resting
    Q, generator = failure(resting, w), stage_generator(stages(resting)[::-1])
    draw.require(Q < 0.2)
    hot_Q, from_mean = (failure(rate, -expm1(-rate * t) / rate), -expm1(-t / mean(resting)))
    two_stages = mean(resting) - 1 / (k * rate)
    cold = "That is for cold spares. These can fail while they wait."
    hot = "That is for hot spares. These wait at a lower rate."
    return Question(
        f"""A satellite needs {k} amplifiers working, and carries two more as warm spares. An
        amplifier fails at a constant rate: {working} per million hours while it works, and
        {number(working * share)} per million hours while it waits. Changeovers are instant and
        certain. Find the MTTF, and the probability of failure within {number(t)} hours.""",
        [
            Answer(
                "MTTF",
                mean(resting),
                unit="hours",
                mistakes={
                    cold: mean(0),
                    hot: mean(rate),
                    "Two spares make three stages. The last has no spare left.": two_stages,
                },
                check=lambda: np.linalg.solve(-generator, np.ones(3))[0],
            ),
            Answer(
                f"Q within {number(t)} hours",
                Q,
                per=100,
                mistakes={
                    THAT_IS_R: 1 - Q,
                    cold: failure(0, t),
                    hot: failure(rate, -expm1(-rate * t) / rate),
                    "This life is not exponential, so its MTTF does not give $Q$.": from_mean,
                },
                check=lambda: 1 - linalg.expm(generator * t)[0].sum(),
            ),
        ],
        hint=r"""While $j$ spares remain, some unit fails at the rate $\Lambda_j = k\lambda +
        j\lambda_s$. For $R$ you also need $w = (1 - e^{-\lambda_s t})/\lambda_s$.""",
        solution=rf"""With $j$ spares left, the next failure comes at the rate $\Lambda_j =
        {k}\lambda + j\lambda_s$. Per million hours, $\Lambda_0 = {tex(1e6 * stages(resting)[0])}$,
        $\Lambda_1 = {tex(1e6 * stages(resting)[1])}$ and
        $\Lambda_2 = {tex(1e6 * stages(resting)[2])}$. The life is the sum of these three stages, so

        $$\mathrm{{MTTF}} = 1/\Lambda_0 + 1/\Lambda_1 + 1/\Lambda_2 = {tex(mean(resting))}
        \text{{ hours}}.$$

        On this mission $\lambda_s t = {tex(resting * t)}$, so $w = (1 - e^{{-\lambda_s t}})/
        \lambda_s = {tex(w, 6)}$ hours. Then

        $$R = e^{{-\Lambda_0 t}}\left(1 + \Lambda_0 w + \tfrac12 \Lambda_0 \Lambda_1 w^2\right)
        = e^{{-{tex(k * rate * t)}}}({" + ".join(tex(x, 6) for x in terms(resting, w))}),$$

        which is {number(1 - Q, 5)}, and $Q$ is {number(100 * Q)}%. It lies between the
        {number(100 * failure(0, t), 3)}% of cold spares and the
        {number(100 * hot_Q, 3)}% of hot ones.""",
    )


@problem("Lamps for the winter", difficulty=2, modelling=True)
def winter_lamps(draw: Draw) -> Question:
    k, life = draw([2, 3, 4, 5, 6]), draw([5000, 6000, 8000, 10_000, 12_000])
    t, risk = draw([3000, 3600, 4000, 4400, 5000]), draw([0.05, 0.02, 0.01, 0.005])

    def tail(mean: float, spares: int) -> float:
        return 1 - exp(-mean) * sum(mean**j / factorial(j) for j in range(spares + 1))

    def fewest(mean: float) -> int:
        return next(spares for spares in count() if tail(mean, spares) <= risk)

    mean = k * t / life
    m = fewest(mean)
    # A near miss would turn on the student's rounding.
    draw.require(tail(mean, m) < 0.95 * risk and tail(mean, m - 1) > 1.05 * risk)
    return Question(
        f"""An ice runway is marked by {k} lamps, all of which must burn without a break for the
        {number(t)} hours of winter. A burning lamp fails at a constant rate, and lasts
        {number(life)} hours on average. The crew replaces a dead one at once from a box, where
        lamps do not age. No more can be flown in. How many must the box hold, if the risk of
        being left short is to be at most {number(100 * risk)}%?""",
        [
            Answer(
                "Lamps in the box",
                m,
                whole=True,
                mistakes={
                    f"That would do for one burning lamp, but {k} are at risk.": fewest(t / life),
                    "That counts the burning lamps too. Only the box was asked.": m + k,
                    "A box of $m$ survives $m$ failures. Only the next leaves you short.": m + 1,
                },
                check=lambda: np.argmax(stats.gamma.cdf(t, np.arange(1, 40), scale=life / k) <= risk),
            )
        ],
        hint="Are these spares hot, warm or cold? How many lamps are at risk at any moment?",
        solution=rf"""The lamps in the box are cold spares. Exactly {k} lamps are at risk at any
        moment, so the number of failures in a winter is Poisson, with mean
        $a = {k} \times {tex(t)}/{tex(life)} = {tex(mean)}$. A box of $m$ falls short with
        probability

        $$Q = 1 - e^{{-a}} \sum_{{j=0}}^{{m}} \frac{{a^j}}{{j!}}.$$

        Add terms until it is small enough. For $m = {m - 1}$ it is
        {number(100 * tail(mean, m - 1), 3)}%, and for $m = {m}$ it is
        {number(100 * tail(mean, m), 3)}%. So the box must hold {m}, well above the mean
        number of failures.""",
    )


@problem("A spare that may not start", difficulty=3)
def doubtful_start(draw: Draw) -> Question:
    life, t = draw([1500, 2000, 2500, 3000, 4000]), draw([300, 400, 500, 600, 720])
    refusal = draw([0.02, 0.03, 0.04, 0.05, 0.08, 0.1])

    x = t / life
    Q = 1 - exp(-x) * (1 + (1 - refusal) * x)
    in_series = 1 - (1 - refusal) * exp(-x) * (1 + x)
    hot, even = expm1(-x) ** 2, 1 + expm1(-x) / x

    def by_chain(refusal: float) -> float:
        return 1 - linalg.expm(x * np.array([[-1, 1 - refusal], [0, -1]]))[0].sum()

    return Question(
        f"""A camp needs one generator for {t} hours, and has two. A running generator fails at a
        constant rate, with an MTTF of {number(life)} hours. The second is kept cold, and when
        called it refuses to start with probability {refusal}. Find the probability that the camp
        loses power. Above what probability of refusal would it be safer to run both generators
        from the start?""",
        [
            Answer(
                "Q with the cold spare",
                Q,
                per=100,
                mistakes={
                    "That takes the start to be certain.": 1 - exp(-x) * (1 + x),
                    "A refusal matters only if the first generator has failed.": in_series,
                    "That is for two generators that both run.": hot,
                },
                check=lambda: by_chain(refusal),
            ),
            Answer(
                "Break-even probability of refusal",
                even,
                per=100,
                mistakes={
                    "That is the probability that the spare does start.": 1 - even,
                    r"That is the first term, $\lambda t/2$. Solve the equation exactly.": x / 2,
                },
                check=lambda: (hot - by_chain(0)) / (by_chain(1) - by_chain(0)),
            ),
        ],
        hint="""The camp keeps its power if nothing fails, or if there is just one failure and the
        spare starts. Only one term of the Poisson sum depends on the start.""",
        solution=rf"""Here $\lambda t = {t}/{tex(life)} = {tex(x)}$. Let $c$ be the probability of
        a start. No failure has probability $e^{{-\lambda t}}$, and one failure that is survived
        has $c\lambda t\,e^{{-\lambda t}}$. So

        $$Q = 1 - e^{{-\lambda t}}(1 + c\lambda t)
        = 1 - {tex(exp(-x), 6)} \times {tex(1 + (1 - refusal) * x, 6)} = {tex(Q)},$$

        or {number(100 * Q)}%. Two running generators have $R = e^{{-\lambda t}}(2 -
        e^{{-\lambda t}})$. The designs are equal when $1 + c\lambda t = 2 - e^{{-\lambda t}}$, so
        $c = (1 - e^{{-\lambda t}})/(\lambda t) = {tex(1 - even)}$, and the probability of refusal
        is {number(100 * even)}%. At the camp's {number(100 * refusal)}% the
        {"cold" if refusal < even else "running"} spare is the safer.""",
    )


@problem("Pumps that wear out", difficulty=3, computer=True)
def wearing_pair(draw: Draw) -> Question:
    shape, scale = (draw([1.5, 1.8, 2, 2.5, 3]), draw([8000, 9000, 10_000, 12_000, 15_000]))
    t = draw([6000, 7000, 8000, 9000, 10_000])

    def failed(age: float) -> float:
        return -expm1(-((age / scale) ** shape))

    def density(age: float) -> float:
        return shape / scale * (age / scale) ** (shape - 1) * (1 - failed(age))

    def on_a_grid() -> float:
        edges = -np.expm1(-((np.linspace(0, t, 4001) / scale) ** shape))
        return np.diff(edges) @ (edges[:0:-1] + edges[-2::-1]) / 2

    Q = integrate.quad(lambda u: failed(t - u) * density(u), 0, t)[0]
    x = t / (scale * gamma(1 + 1 / shape))
    no_wear = 1 - exp(-x) * (1 + x)
    return Question(
        f"""A seabed pump has a Weibull life of shape {shape} and scale {number(scale)} hours. A
        second, like it, waits cold and takes over without fail. Find the probability that both
        are spent within {number(t)} hours.""",
        [
            Answer(
                "Q of the pair",
                Q,
                per=1000,
                mistakes={
                    "That is for a hot pair. The cold spare starts its life later.": failed(t) ** 2,
                    "The Poisson sum needs a constant rate, and these pumps wear.": no_wear,
                    "The two lives need not each be under half the mission.": failed(t / 2) ** 2,
                },
                check=on_a_grid,
                check_within=1e-4,
            )
        ],
        hint="Condition on the moment at which the first pump fails, and integrate numerically.",
        solution=rf"""If the first pump fails at time $u$, the second must fail within the
        remaining $t - u$. So $Q = \int_0^t q(t - u) f(u)\,du$, where $q$ and $f$ are one pump's
        distribution function and density.

        ```python
        from scipy import integrate, stats

        pump = stats.weibull_min({shape}, scale={scale})
        Q, _ = integrate.quad(lambda u: pump.cdf({t} - u) * pump.pdf(u), 0, {t})
        ```

        This gives {number(1000 * Q)} per thousand. A hot pair would have $q(t)^2 =
        {tex(failed(t) ** 2)}$, which is {number(failed(t) ** 2 / Q, 2)} times as much. With a
        constant rate that ratio never exceeds 2.""",
    )


@problem("Voters and mean life", difficulty=1)
def voters(draw: Draw) -> Question:
    return Question(
        """Three like computers with a constant failure rate vote two out of three. Their MTTF is
        5/6 of that of one computer. Which design is safer for a flight that lasts a hundredth of
        one computer's MTTF?""",
        [
            Choices(
                "The voters, by a factor of about thirty.",
                {
                    "The single computer, since its mean life is longer.": """The mean is decided
                    by late life, which this flight never reaches. Compare $Q(t)$.""",
                    "The voters, by a factor of about three.": """Redundancy changes the power of
                    $q$, not its coefficient: the voters need two failures.""",
                    "The voters, by a factor of about ten thousand.": """That would be $q^3$, for
                    three in parallel. A vote is lost at the second failure.""",
                },
            )
        ],
        hint="How many failures does each design take to stop? Write down the leading term of $Q$.",
        solution=r"""One computer has $Q \approx \lambda t = 0.01$. The voters fail when any of
        three pairs does, so $Q \approx 3(\lambda t)^2 = 0.0003$. They fall behind only after
        $\lambda t = \ln 2$, and it is that late life which lowers their mean.""",
    )


@problem("The failure rate of a pair", difficulty=2)
def rate_of_a_pair(draw: Draw) -> Question:
    return Question(
        r"""Two units, each with the constant failure rate $\lambda$, run in parallel without
        repair. A buyer asks for the failure rate of the pair. What should you say?""",
        [
            Choices(
                r"It rises with age, from 0 towards $\lambda$.",
                {
                    r"It is constant, at $\lambda/2$.": r"""A second unit does not halve the rate.
                    A new pair cannot fail at once, and an old one has probably one unit left.""",
                    r"It is constant, at $2\lambda/3$, which is 1/MTTF.": """The rate is the
                    reciprocal of the MTTF only for an exponential life, and the pair's is not.""",
                    r"It is constant, at $2\lambda$, since rates add.": """Rates add in series.
                    Here that sum is the rate of the first failure, which the pair survives.""",
                },
            )
        ],
        hint="Think of a new pair, and then of a very old one that still works.",
        solution=r"""The pair can fail only when it is down to one unit, and then it does so at the
        rate $\lambda$. Among pairs that still work, the share in that state is $2q/(1 + q)$, with
        $q = 1 - e^{-\lambda t}$. It grows from 0 to 1, so the pair ages though its units do not.""",
    )


@problem("Valves in one pipe", difficulty=1, modelling=True)
def valves_in_line(draw: Draw) -> Question:
    return Question(
        """Two valves stand one after the other in a gas pipe. Both are open. In an emergency both
        are told to close, and the gas must stop. What is the block diagram for that task?""",
        [
            Choices(
                "Parallel, since either valve can stop the gas.",
                {
                    "Series, since the gas passes through one and then the other.": """The diagram
                    shows what success depends on, not how the parts are piped.""",
                    "Series, since both valves are told to close.": """Both are told to, but the
                    gas stops even if only one of them obeys.""",
                    "It cannot be drawn until their failure probabilities are known.": """The
                    structure function holds the logic of the design, and no probabilities.""",
                },
            )
        ],
        hint="Let one valve stick open. Is the task still done?",
        solution="""One closed valve stops the gas, so the task fails only if both stick: a
        parallel system. For the opposite task, letting gas through, the same valves are in series.
        A block diagram belongs to a task, and not to the hardware alone.""",
    )


@problem("On the back of an envelope", difficulty=2, modelling=True)
def envelope_estimate(draw: Draw) -> Question:
    n, t = draw([3, 4, 5]), draw([500, 800, 1000, 1200])
    sensor, radio = draw([30, 40, 50, 60]), draw([80, 100, 120, 150])
    battery = draw([2, 3, 4, 5])

    x, y, z = (rate * 1e-6 * t for rate in (sensor, radio, battery))
    pairs = comb(n, 2)
    estimate = pairs * x**2 + y**2 / 2 + z
    vote = 1 - exp(-n * x) - n * exp(-(n - 1) * x) * -expm1(-x)
    Q = 1 - (1 - vote) * exp(-y) * (1 + y) * exp(-z)

    def by_shrinking() -> float:
        """Each block's exact Q on a far shorter mission, scaled back by its own power of time."""
        short = 1e-7
        sensors = rb.k_out_of_n(n - 1, *range(n)).unreliability(q=-expm1(-short * x))
        return (sensors + stats.gamma.cdf(short * y, 2)) / short**2 - expm1(-short * z) / short

    return Question(
        f"""A buoy must report for {number(t)} hours. It needs its battery, {n - 1} of its {n}
        sensors, which all run, and a radio. A second radio waits cold, and takes over without fail.
        The failure rates are constant: per million hours, {battery} for the battery, {sensor} for a
        sensor and {radio} for a working radio. Estimate $Q$ without any exponential, by adding the
        leading terms in $t$ of the three blocks. On which side of the truth is the estimate?""",
        [
            Answer(
                "Estimate of Q",
                estimate,
                per=1000,
                mistakes={
                    "The spare radio is cold, which halves the term of a hot pair.": estimate + y**2 / 2,
                    "Any pair of the sensors can be the two that fail.": x**2 + y**2 / 2 + z,
                    "The battery has been left out.": estimate - z,
                },
                check=by_shrinking,
                check_within=1e-6,
            ),
            Choices(
                "Above the true $Q$, whatever the rates.",
                {
                    "Below the true $Q$, since terms have been dropped.": """The terms that come
                    next are negative: each leading term is an upper bound.""",
                    "On either side, depending on the rates.": """Every step errs the same way,
                    within the blocks and in adding them.""",
                },
                label="The estimate lies",
            ),
        ],
        hint="""How many failures stop each block, and in how many ways can they happen? Small
        failure probabilities in series add.""",
        solution=rf"""The battery has $\lambda t = {tex(z)}$. Any two of the sensors stop their
        block, which gives $\binom{{{n}}}{{2}}(\lambda t)^2 = {pairs} \times {tex(x)}^2 =
        {tex(pairs * x**2)}$. The cold pair of radios gives $(\lambda t)^2/2 = {tex(y)}^2/2 =
        {tex(y**2 / 2)}$. The sum is {number(1000 * estimate)} per thousand.

        Each term overstates its block's $Q$, and the sum counts twice the missions on which two
        blocks fail. So the estimate is safe. The exact value is {number(1000 * Q)} per thousand.""",
    )
