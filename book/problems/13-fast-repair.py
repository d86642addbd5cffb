"""Problems for Chapter 13, Fast repair. All data are illustrative."""

from math import comb, exp, expm1, prod

import reliabook as rb
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import integrate, stats

# The estimates are limits, so they are checked on exact models whose failures are this much rarer.
RARE = 1e-6
YEAR = 8760


def group_chain(n: int, d: int, life: float, repair: float) -> rb.repair.Chain:
    """Like hot units with one crew and exponential repair, down once d have failed."""
    return rb.repair.birth_death([(n - j) / life for j in range(n)], [1 / repair] * n, up=range(d))


@problem("A group of cooling towers", difficulty=1)
def cooling_towers(draw: Draw) -> Question:
    n, life = draw([4, 5, 6]), draw([3000, 4000, 5000, 6000, 8000])
    tau, cv = draw([10, 12, 16, 20, 24]), draw([0.25, 0.5, 0.75])

    second, cuts = tau**2 * (1 + cv**2), comb(n, 3)
    nu = 3 * cuts * second / life**3
    years = 1 / nu / YEAR

    def by_package() -> float:
        repair = stats.gamma(1 / cv**2, scale=tau * cv**2)
        towers = rb.k_out_of_n(n - 2, *range(n))
        return rb.repair.fast_repair(towers, life=stats.expon(scale=life), repair=repair).mttf / YEAR

    return Question(
        f"""A plant runs {n} cooling towers and needs {n - 2} of them. Each fails at a constant
        rate, once in {number(life)} hours. One crew mends them, first come, first served. A repair
        has a mean of {tau} hours and a standard deviation of {number(cv * tau)}. Estimate the
        plant's MTBF from its monotone paths, in years of 8,760 hours.""",
        [
            Answer(
                "MTBF",
                years,
                unit="years",
                mistakes={
                    "The second moment is the square of the mean plus the variance.": (years * (1 + cv**2)),
                    "These repairs are not exponential.": years * (1 + cv**2) / 2,
                    "Any of the three towers of a cut may be the first to fail.": (3 * years),
                    "That is for one cut. Count the sets of three towers.": (years * cuts),
                },
                check=lambda: by_package(),
                check_within=1e-4,
            ),
        ],
        hint="""How many failures stop the plant, and how many such sets are there? The later
        failures must all fall within the first repair.""",
        solution=rf"""It takes $d = 3$ failures, so there are $\binom{{{n}}}{{3}} = {cuts}$ minimal
        cut sets. The repair has $\mathrm{{E}}\,Y^2 = {tau}^2 + {tex(cv * tau)}^2 =
        {tex(second, 5)}$ h². Under first come each cut has $B(0) = 3\,\mathrm{{E}}\,Y^2$, so

        $$\nu \approx \frac{{{cuts} \times 3 \times {tex(second, 5)}}}{{{tex(life)}^3}} =
        {tex(nu)}$$

        per hour, and the MTBF is {number(years)} years.""",
    )


@problem("Is the repair fast enough?", difficulty=2)
def rare_long_repairs(draw: Draw) -> Question:
    n, life = draw([3, 4, 5]), draw([2000, 4000, 5000, 10_000, 20_000])
    quick, slow, share = draw([1, 2, 3, 4]), draw([24, 36, 48, 72]), draw([5, 10, 20])

    p, total = share / 100, n / life
    tau, third = (1 - p) * quick + p * slow, (1 - p) * quick**3 + p * slow**3
    epsilon = total * third / tau**2
    draw.require(epsilon > 0.02 and not 0.1 < epsilon < 0.3)
    verdict = (
        "is small, so the estimate can be trusted"
        if epsilon <= 0.1
        else "is not small, so the estimate should be checked against a chain or a simulation"
    )

    def by_distribution() -> float:
        repair = stats.rv_discrete(values=([quick, slow], [1 - p, p]))
        return total * repair.moment(3) / repair.mean() ** 2

    return Question(
        rf"""A site runs {n} like inverters and needs {n - 2}. Each fails once in {number(life)}
        hours, and one crew works first come, first served. Most repairs take exactly {quick} h, but
        {share}% need a part from the maker, and hold the crew for exactly {slow} h. Find the
        criterion of fast repair, $\varepsilon$.""",
        [
            Answer(
                "Criterion of fast repair",
                epsilon,
                mistakes={
                    "That is the total load, which does not see the rare long repair.": (total * tau),
                    r"$\Lambda$ is the failure rate of all the units together.": (epsilon / n),
                    "$d$ is the number of failures that stop the site, one more than its spares.": (
                        total * ((1 - p) * quick**2 + p * slow**2) / tau
                    ),
                },
                check=lambda: by_distribution(),
            ),
        ],
        hint=r"""The criterion is $\Lambda\,\mathrm{E}\,Y^d/\tau^{d-1}$. Find $d$ first, and take
        each moment over the two kinds of repair.""",
        solution=rf"""The site stops at $d = 3$ failures, and $\Lambda = {n}/{tex(life)} =
        {tex(total)}$ per hour. The repair has the mean $\tau = {tex(tau)}$ h, and

        $$\mathrm{{E}}\,Y^3 = {tex(1 - p)} \times {quick}^3 + {tex(p)} \times {slow}^3 =
        {tex(third, 5)}.$$

        So $\varepsilon = \Lambda\,\mathrm{{E}}\,Y^3/\tau^2 = {tex(epsilon)}$. That {verdict}. The
        total load $\Lambda\tau$ is only {number(total * tau, 3)}, since it hardly sees the long
        repairs that rule the third moment.""",
    )


@problem("Three boilers and the order of work", difficulty=2)
def order_of_work(draw: Draw) -> Question:
    lives = [draw([800, 1000, 1200]), draw([1500, 2000]), draw([2500, 3000])]
    a, b, c = draw([2, 3, 4, 5]), draw([6, 8, 10]), draw([20, 24, 30, 36])

    scale = prod(lives) / YEAR
    first, shortest = 2 * (a**2 + b**2 + c**2), a * b + a * c + b * c

    def by_chain(crews: int) -> float:
        chain = rb.repair.repairable_system(
            rb.parallel(0, 1, 2),
            life={i: stats.expon(scale=life / RARE) for i, life in enumerate(lives)},
            repair={i: stats.expon(scale=mean) for i, mean in enumerate((a, b, c))},
            crews=crews,
        )
        return RARE**3 / chain.failure_frequency() / YEAR

    return Question(
        f"""Three boilers all run, and any one can heat a school. Their lives and repairs are
        exponential.

        | Boiler | Mean life (h) | Mean repair (h) |
        | --- | --- | --- |
        | 1 | {number(lives[0])} | {a} |
        | 2 | {number(lives[1])} | {b} |
        | 3 | {number(lives[2])} | {c} |

        There is one fitter. Estimate the MTBF from the monotone paths, in years of 8,760 hours, if
        he works first come, first served. Estimate it again if he can foresee each job's length,
        and always turns to the one with the least work left (SRPT).""",
        [
            Answer(
                "MTBF under first come",
                scale / first,
                unit="years",
                mistakes={
                    r"An exponential repair has $\mathrm{E}\,Y^2 = 2\tau^2$.": (2 * scale / first),
                    "That is last come, or processor sharing.": scale / shortest / 2,
                },
                check=lambda: by_chain(1),
                check_within=1e-5,
            ),
            Answer(
                "MTBF under SRPT",
                scale / shortest,
                unit="years",
                mistakes={
                    r"The factor $(\ell - 1)!$ belongs to last come and to processor sharing.": (
                        scale / shortest / 2
                    ),
                    """The product of the repair times is $D(0)$, which gives $U$. You need
                    $B(0)$.""": (scale / (a * b * c)),
                },
                check=lambda: by_chain(3),
                check_within=1e-5,
            ),
        ],
        hint=r"""There is one cut, of three units, and $\nu \approx B(0)\prod\lambda_i$. Only $B(0)$
        depends on the order of work.""",
        solution=rf"""The product of the failure rates is {number(1 / prod(lives))} per hour cubed.
        Under first come, both later failures must fall within the first repair:

        $$B(0) = \sum_i \mathrm{{E}}\,Y_i^2 = 2({a}^2 + {b}^2 + {c}^2) = {tex(first)}.$$

        So $\nu \approx {tex(first / prod(lives))}$ per hour, or once in {number(scale / first)}
        years. Under SRPT the first repair ends as if each boiler had a crew, and $B(0) = {a} \times
        {b} + {a} \times {c} + {b} \times {c} = {shortest}$. That gives {number(scale / shortest)}
        years, a gain by a factor of {number(first / shortest, 2)} for no money.""",
    )


@problem("How long a cold store stays cold", difficulty=2, modelling=True)
def cold_store(draw: Draw) -> Question:
    life, tau = draw([1500, 2000, 2500, 3000, 4000]), draw([8, 10, 12, 16])
    warming, margin = draw([0.5, 0.8, 1]), draw([4, 5, 6, 8])

    u = margin / warming
    stops = 2 * tau / life**2
    nu = stops * exp(-u / tau)

    def by_chain() -> float:
        frequency = group_chain(2, 2, life / RARE, tau).failure_frequency() / RARE**2
        return 1 / (frequency * stats.expon.sf(u, scale=tau)) / YEAR

    return Question(
        f"""A vaccine store has two chillers. Both run, and either can hold it at −25 °C. Each fails
        once in {number(life)} hours, at a constant rate. One mechanic mends them in order of
        failure, and a repair is exponential with a mean of {tau} hours. With both chillers stopped,
        the store warms by {warming} °C an hour, and the stock is spoilt if it passes −{25 - margin}
        °C. It cools again quickly. To leading order, how many years of 8,760 hours pass between
        losses of the stock?""",
        [
            Answer(
                "Mean time between losses",
                1 / nu / YEAR,
                unit="years",
                mistakes={
                    """That counts every stop of both chillers. The store rides out the short
                    ones.""": (1 / stops / YEAR),
                    "Either chiller may be the first to fail.": 2 / nu / YEAR,
                    "There is one mechanic, so only one repair is racing the warmth.": (
                        exp(2 * u / tau) / stops / YEAR
                    ),
                },
                check=lambda: by_chain(),
                check_within=1e-5,
            ),
        ],
        hint="""The cold of the store is a time reserve. Find its length, and then the rate of stops
        that outlast it.""",
        solution=rf"""The time reserve is $u = {margin}/{warming} = {tex(u)}$ hours. A hot pair with
        one crew has stops longer than $u$ at the rate

        $$\nu(u) \approx 2\lambda^2 \int_u^\infty \bar G(z)\,dz = 2\lambda^2\tau\,e^{{-u/\tau}} =
        {tex(stops)} \times {tex(exp(-u / tau))} = {tex(nu)}$$

        per hour. That is once in {number(1 / nu / YEAR)} years, against
        {number(1 / stops / YEAR, 3)} years between stops of any length.""",
    )


@problem("A quick job in the queue", difficulty=3, modelling=True)
def sensor_in_the_queue(draw: Draw) -> Question:
    life, minutes = draw([2000, 2500, 4000, 5000]), draw([10, 15, 20, 30])
    motor, tau = draw([30_000, 40_000, 50_000, 60_000]), draw([60, 80, 100, 120])

    quick = minutes / 60
    own, both = quick / life, (tau / motor) ** 2
    wait = tau**2 / motor / life
    U = own + both + wait

    def by_snapshot() -> float:
        # Either motor failed z ago, and since then the other motor or the sensor has.
        blocked = integrate.quad(lambda z: 2 / motor * z * (1 / motor + 1 / life), 0, tau)[0]
        return blocked + group_chain(1, 1, life / RARE, quick).unavailability() / RARE

    return Question(
        f"""A mine hoist needs its depth sensor, and one of its two motors, which both run. The
        sensor fails once in {number(life)} hours and is changed in {minutes} minutes. A motor fails
        once in {number(motor)} hours, and rewinding it takes exactly {tau} hours. Failure rates are
        constant. The only electrician always finishes one job before he starts the next. Estimate
        the hoist's unavailability, keeping the leading term of each way in which it can be
        down.""",
        [
            Answer(
                "U of the hoist",
                U,
                per=10**6,
                mistakes={
                    "A failed sensor may find the electrician at work on a motor.": (own + both),
                    "Either of the two motors may be holding the electrician.": (U - wait / 2),
                    r"""A rewind takes a fixed time, so its second moment is $\tau^2$ and not
                    $2\tau^2$.""": (own + 2 * both + 2 * wait),
                },
                check=lambda: by_snapshot(),
            ),
        ],
        hint="""There are two minimal cut sets. Then ask what happens to a sensor that fails while
        one motor is being rewound.""",
        solution=rf"""The sensor's own repairs give $\lambda\tau = {tex(own)}$. The pair of motors
        gives $\lambda^2\,\mathrm{{E}}\,Y^2 = ({tau}/{tex(motor)})^2 = {tex(both)}$.

        A sensor may also have to wait behind one motor, while the hoist could have run on the
        other. Its mean wait is

        $$\sum_j \frac{{\lambda_j\,\mathrm{{E}}\,Y_j^2}}{{2}} = 2 \times \frac{{{tau}^2}}{{2 \times
        {tex(motor)}}} = {tex(wait * life)} \text{{ hours}},$$

        which adds {number(wait)} to $U$. The total is {number(1e6 * U)} per million. Letting him
        break off a rewind would save {number(100 * wait / U, 2)}% of it.""",
        diagram=rb.series("sensor", rb.parallel("motor 1", "motor 2")),
    )


@problem("A dusty season", difficulty=2)
def dusty_season(draw: Draw) -> Question:
    life, factor = draw([3000, 4000, 5000, 6000]), draw([3, 4, 5, 6])
    months, tau = draw([2, 3, 4]), draw([12, 16, 20, 24])

    share, calm = months / 12, 6 * tau**2 / life**3
    cube, mean = 1 - share + share * factor**3, 1 - share + share * factor
    Q = -expm1(-calm * cube * YEAR)

    def by_chains() -> float:
        rates = [group_chain(3, 3, life / f / RARE, tau).failure_frequency() / RARE**3 for f in (1, factor)]
        return 1 - prod(exp(-rates[month < months] * 730) for month in range(12))

    return Question(
        f"""Three air filters run in parallel in a desert hospital, and one is enough. For most of
        the year each clogs at a constant rate, once in {number(life)} hours. For the {months}
        months of dust storms the rate is {factor} times as high. One crew cleans them in turn, and
        a cleaning is exponential with a mean of {tau} hours. Use the fast-repair estimate to find
        the probability that all three are clogged together at some time in a year of twelve months
        of 730 hours.""",
        [
            Answer(
                "Q for a year",
                Q,
                per=1000,
                mistakes={
                    r"Average $\nu$ over the year, and not $\lambda$.": (-expm1(-calm * mean**3 * YEAR)),
                    r"It takes three failures, so $\nu$ goes as the cube of $\lambda$.": (
                        -expm1(-calm * mean * YEAR)
                    ),
                    r"An exponential time has $\mathrm{E}\,Y^2 = 2\tau^2$.": (
                        -expm1(-calm * cube * YEAR / 2)
                    ),
                },
                check=lambda: by_chains(),
                check_within=1e-5,
            ),
        ],
        hint="""Find the failure frequency of the system in each season, and integrate it over the
        year.""",
        solution=rf"""In calm weather $\nu \approx 3\lambda^3\,\mathrm{{E}}\,Y^2 = 6 \times
        {tau}^2/{tex(life)}^3 = {tex(calm)}$ per hour. In the storms it is ${factor}^3 =
        {factor**3}$ times that. Over the year,

        $$\int \nu_s\,ds = {tex(calm)} \times 730 \times ({12 - months} + {months} \times
        {factor**3}) = {tex(calm * cube * YEAR)}.$$

        So $Q = 1 - e^{{-{tex(calm * cube * YEAR)}}}$, which is {number(1000 * Q)} per thousand. The
        storms bring {number(100 * share * factor**3 / cube, 3)}% of the risk.""",
    )


@problem("Reliable, or fast?", difficulty=2)
def reliable_or_fast(draw: Draw) -> Question:
    return Question(
        """A farm of 200 servers needs any 150. Each is down 5% of the time and has its own crew, so
        the farm almost never fails. Can the fast-repair estimate of its unavailability be
        trusted?""",
        [
            Choices(
                "No: about ten servers are under repair at any time.",
                {
                    "Yes: the farm's unavailability is extremely small.": (
                        """The method needs short intervals of malfunction. A system can owe its
                        reliability to numbers alone."""
                    ),
                    "Yes: each repair is far shorter than a server's life.": (
                        """A repair must be short beside the time between failures anywhere in the
                        system, and not of one unit."""
                    ),
                    "No: the method holds only where there is a single crew.": (
                        "It holds for any number of crews, provided that the criterion is small."
                    ),
                },
            ),
        ],
        hint="Work out the total load, and ask how often every server is sound.",
        solution=r"""The total load $\Lambda\tau$ is about 10, and $\varepsilon$ is at least that.
        The farm is hardly ever wholly sound, so its failures are not quick climbs from that state.
        The servers are independent, so use the binomial sum.""",
    )


@problem("Dropping a job half done", difficulty=2)
def when_to_interrupt(draw: Draw) -> Question:
    return Question(
        """Three like units run in parallel, with one crew and fast repair. Every repair takes
        exactly 8 hours. The crew changes from first come, first served to last come, first served,
        and loses no time in changing jobs. What happens to the system's failure frequency?""",
        [
            Choices(
                "It doubles, as older jobs are set aside.",
                {
                    "It stays the same, as the crew does the same work.": (
                        """The total work is the same, but the system is saved by finishing one job,
                        and that now comes later."""
                    ),
                    "It halves, as each new failure is attended to at once.": (
                        """Attending to a unit does not bring it back. The job set aside was nearer
                        its end."""
                    ),
                    "It stays the same, as only the mean repair matters.": (
                        """That holds for how often a pair fails. With two spares the distribution
                        and the order both matter."""
                    ),
                },
            ),
        ],
        hint="With two units failed, which of the two jobs can be finished sooner?",
        solution=r"""First come has $B(0) = 3\,\mathrm{E}\,Y^2 = 3\tau^2$, and last come has $B(0) =
        6\tau^2$. With constant repairs the oldest job is the shortest, so it should be finished.
        Interrupting pays only when $c_v > 1$.""",
    )


@problem("How a system with fast repair fails", difficulty=1)
def likeliest_failure(draw: Draw) -> Question:
    return Question(
        """A system with two spares and very fast repair has just failed, for the first time in ten
        years. What most likely happened?""",
        [
            Choices(
                "All was sound, and then three units failed before any was mended.",
                {
                    "Failed units piled up slowly over months, until the spares ran out.": (
                        """A repair takes hours, so the system returns to a wholly sound state again
                        and again. Nothing piles up."""
                    ),
                    """Units failed and were mended in turn many times, until the crew fell
                    behind.""": (
                        """Each such detour needs one more failure within a repair, and so costs
                        another small factor."""
                    ),
                },
            ),
        ],
        hint=r"""Every extra failure within an interval of malfunction multiplies its probability by
        about $\Lambda\tau$.""",
        solution=r"""The fatal intervals with the fewest failures are by far the likeliest. Those
        are the monotone paths, in which no repair ends. Detours make up only a share of the order
        of $\Lambda\tau$: under fast repair a system fails quickly or not at all.""",
    )


@problem("Bounds for a pair", difficulty=3)
def bounds_for_a_pair(draw: Draw) -> Question:
    life, tau = draw([200, 250, 300, 400, 500]), draw([8, 10, 12, 16])
    t = draw([100, 120, 150, 200, 240])

    q, stay = tau / (life + tau), life * tau / (life + tau)
    nu, w = 2 * q / life, 2 * (1 - q) * stay / life
    upper = -expm1(-nu * t)
    lower = (1 - w) * upper - nu * stay
    chain = group_chain(2, 2, life, tau)

    def by_package(side: int) -> float:
        return tuple(rb.repair.malfunctions(chain).unreliability_bounds(t))[side]

    return Question(
        f"""Two like pumps both run, and either is enough. Each has an exponential life with a mean
        of {life} hours, and one crew makes exponential repairs with a mean of {tau} hours. Both
        start sound. From the intervals of malfunction, with the exact probability that one is
        fatal, find the chapter's two bounds on the probability of an outage within {t} hours.""",
        [
            Answer(
                "Upper bound on Q",
                upper,
                per=1000,
                mistakes={
                    r"The bound needs the exact $q$, and not its leading term $\lambda\tau$.": (
                        -expm1(-2 * tau * t / life**2)
                    ),
                    "Either pump may start an interval.": -expm1(-nu * t / 2),
                },
                check=lambda: by_package(1),
            ),
            Answer(
                "Lower bound on Q",
                lower,
                per=1000,
                mistakes={
                    "A fatal interval may have begun, and not yet struck.": (1 - w) * upper,
                    "No fatal interval can start during a harmless one.": upper - nu * stay,
                },
                check=lambda: by_package(0),
            ),
        ],
        hint="""An interval is decided by one race, between the repair and the other pump's failure.
        The mean length of a race is the same whichever wins.""",
        solution=rf"""Intervals start at the rate $\Lambda = 2/{life}$, and one is fatal with
        probability $q = \lambda/(\lambda + \mu) = {tex(q)}$. So $\nu_0 = \Lambda q = {tex(nu)}$ per
        hour, and the upper bound $1 - e^{{-\nu_0 t}}$ is {number(1000 * upper)} per thousand.

        The race lasts $b_1 = b_2 = 1/(\lambda + \mu) = {tex(stay)}$ hours on average, so $w =
        \Lambda(1 - q)\,b_1 = {tex(w)}$. The lower bound is

        $$(1 - w)(1 - e^{{-\nu_0 t}}) - \nu_0 b_2 = {tex((1 - w) * upper)} - {tex(nu * stay)},$$

        or {number(1000 * lower)} per thousand. The exact chain gives
        {number(1000 * chain.unreliability(t))}.""",
        diagram=chain,
    )


@problem("A cold spare with weak rebuilds", difficulty=2, modelling=True)
def pumps_in_turn(draw: Draw) -> Question:
    life, sound = draw([2000, 2500, 3000, 4000]), draw([4000, 5000, 6000])
    weak, percent = draw([200, 250, 400]), draw([10, 15, 20])
    first, second = draw([4, 5, 6, 8]), draw([2, 3, 10, 12])

    p = percent / 100
    mean, density = p * weak + (1 - p) * sound, p / weak + (1 - p) / sound
    caught = first * density + second / life
    mtbf = (life + mean) / caught / YEAR

    def by_thinning() -> float:
        early = p * -expm1(-RARE * first / weak) + (1 - p) * -expm1(-RARE * first / sound)
        return RARE * (life + mean) / (early - expm1(-RARE * second / life)) / YEAR

    return Question(
        f"""Two pumps work in turn: one runs until it fails, and the other, which has waited cold,
        then takes over. Pump A has an exponential life with a mean of {number(life)} hours, and its
        repair takes {first} hours. Pump B's repair takes {second} hours, and {percent}% of the time
        leaves it weak. Its next life is exponential, with a mean of {weak} hours if it is weak and
        {number(sound)} if not. There is one crew. To leading order in the repair times, what is the
        mean time between outages, in years of 8,760 hours?""",
        [
            Answer(
                "MTBF of the pair",
                mtbf,
                unit="years",
                mistakes={
                    "A cold spare counts by its density at zero, and not by its mean life.": (
                        (life + mean) / (first / mean + second / life) / YEAR
                    ),
                    "It is the other pump that is at risk during a repair.": (
                        (life + mean) / (second * density + first / life) / YEAR
                    ),
                    "Each pump fails once in a round, which lasts both mean lives.": mtbf / 2,
                },
                check=by_thinning,
            ),
        ],
        hint="""In one round each pump fails once. How likely is the other, just switched on, to
        fail before that repair is over?""",
        solution=rf"""Pump B has a mean life of {number(mean)} hours, so a round lasts $M =
        {tex(life + mean)}$ hours. Just switched on, it fails at the rate

        $$f_B(0) = \frac{{{tex(p)}}}{{{weak}}} + \frac{{{tex(1 - p)}}}{{{tex(sound)}}} =
        {tex(density)}$$

        per hour, which is {number(density * mean, 2)} times what its mean life suggests. A round
        holds an outage with a probability of about $\tau_A f_B(0) + \tau_B f_A(0) =
        {tex(first * density)} + {tex(second / life)} = {tex(caught)}$. Dividing $M$ by that gives
        the MTBF, which is {number(mtbf)} years.""",
    )
