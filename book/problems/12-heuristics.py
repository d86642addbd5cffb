"""Problems for Chapter 12, Heuristics for highly reliable systems. All data are illustrative."""

from math import exp, expm1, gamma, prod, sqrt

import reliabook as rb
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import integrate, stats

# The estimates are limits, so they are checked on exact models whose failures are this much rarer.
RARE = 1e-6
YEAR = 8760


def pair(first: float, second: float, repair: float, crews: int) -> rb.repair.Chain:
    """A pair whose first and second failures come at the given rates."""
    return rb.repair.birth_death([first, second], [1 / repair, crews / repair], up=[0, 1])


def down_share(rate: float, length: float) -> float:
    """The exact unavailability of one unit."""
    return rb.repair.birth_death([rate], [1 / length], up=[0]).unavailability()


def hidden_share(rate: float, period: float) -> float:
    """The exact mean, over a period, of the chance that a fault lies hidden."""
    return integrate.quad(lambda t: -expm1(-rate * t), 0, period)[0] / period


@problem("A packing line", difficulty=1)
def packing_line(draw: Draw) -> Question:
    n, eye, swap = draw([8, 10, 12, 16, 20]), draw([20_000, 25_000, 40_000]), draw([0.5, 1])
    k, motor, mend = draw([3, 4, 5, 6]), draw([10_000, 12_000, 15_000]), draw([4, 6, 8])
    t = draw([6, 8, 10, 12])

    nu, U = n / eye + k / motor, n * swap / eye + k * mend / motor
    spoilt = U + nu * t

    def line_down(job: float) -> float:
        units = [(RARE / eye, swap)] * n + [(RARE / motor, mend)] * k
        clear = prod((1 - down_share(rate, length)) * exp(-rate * job) for rate, length in units)
        return (1 - clear) / RARE

    return Question(
        f"""A packing line needs all its {n} photocells and all its {k} motors. A photocell has a
        mean life of {number(eye)} hours and takes {swap} h to change. A motor has a mean life of
        {number(motor)} hours and takes {mend} h. Treat the outages as rare pulses, and keep only
        terms of first order in the failure rates. Find the line's MTTR, and the probability that a
        run of {t} hours, due to start at a random moment, finds the line down or is
        interrupted.""",
        [
            Answer(
                "MTTR of the line",
                U / nu,
                unit="hours",
                mistakes={
                    "Weight each repair time by how often it is needed.": ((swap + mend) / 2),
                    "Weight by failure rates, and not by numbers of units.": (
                        (n * swap + k * mend) / (n + k)
                    ),
                },
                check=lambda: line_down(0) / (line_down(1) - line_down(0)),
                check_within=1e-4,
            ),
            Answer(
                "Probability that the run is spoilt",
                spoilt,
                per=1000,
                mistakes={
                    "The run may also start inside an outage.": nu * t,
                    "That is $U$. The run may also meet a new outage.": U,
                },
                check=lambda: line_down(t),
                check_within=1e-4,
            ),
        ],
        hint="Rates add, and so do unavailabilities. The MTTR is the ratio of the two sums.",
        solution=rf"""Superpose the pulses. Their rate is $\nu = {n}/{tex(eye)} + {k}/{tex(motor)} =
        {tex(nu)}$ per hour. Weighting each term by its repair time,

        $$U = {tex(n / eye)} \times {swap} + {tex(k / motor)} \times {mend} = {tex(U)}.$$

        So the MTTR is $U/\nu = {tex(U / nu)}$ hours. The run is spoilt if it starts in a pulse or
        meets a new one, which has probability $U + \nu t = {tex(U)} + {tex(nu * t)}$, or
        {number(1000 * spoilt)} per thousand.""",
    )


@problem("One crew and erratic repairs", difficulty=2)
def erratic_repairs(draw: Draw) -> Question:
    life, tau = draw([1000, 1200, 1500, 2000, 2400]), draw([6, 8, 10, 12, 16])
    cv, hot = draw([0.25, 0.5, 0.75, 1.5, 2]), draw([True, False])

    running = 2 if hot else 1
    nu, mttr = running * tau / life**2, tau * (1 + cv**2) / 2
    spare = "Both run, and either is enough" if hot else "One runs, and the other waits cold"
    pulses = "Either unit may fail first" if hot else "Only the running unit can fail first"

    def work_left() -> float:
        return stats.gamma(1 / cv**2, scale=tau * cv**2).moment(2) / (2 * tau)

    return Question(
        f"""A workshop has two air compressors. {spare}. A running one fails at a constant rate,
        once in {number(life)} hours, and the changeover is perfect. One fitter mends them in turn.
        His repairs have a mean of {tau} hours and a standard deviation of {number(cv * tau)} hours.
        Use thinning to estimate, to leading order, the mean time between losses of air and the mean
        length of one.""",
        [
            Answer(
                "MTBF of the pair",
                1 / nu,
                unit="hours",
                mistakes={
                    "Count again how many units are at risk while both are sound.": (
                        life**2 / ((3 - running) * tau)
                    ),
                    "That is the time between failures of units. Few of them stop the air.": (life / running),
                },
                check=lambda: RARE**2 * pair(running * RARE / life, RARE / life, tau, 1).mean_up_time(),
            ),
            Answer(
                "MTTR of the pair",
                mttr,
                unit="hours",
                mistakes={
                    """The outage begins part of the way through a repair, so it is not a whole
                    one.""": tau,
                    "Half a repair is right for constant repairs, or for two crews.": (tau / 2),
                    "It is the square of $c_v$ that enters.": tau * (1 + cv) / 2,
                },
                check=lambda: work_left(),
            ),
        ],
        hint="""A failure grows into an outage if the other unit fails during the repair. The outage
        then lasts for what is left of that repair, and long repairs are the ones that get
        caught.""",
        solution=rf"""{pulses}, so repairs begin at the rate {number(running / life)} per hour. The
        other unit fails during one with probability $q \approx \lambda\tau = {tex(tau / life)}$.
        Thinning gives $\nu \approx {tex(nu)}$ per hour, and an MTBF of ${tex(1 / nu)}$ hours. The
        spread of the repairs plays no part in that.

        It does set the length. With $c_v = {tex(cv * tau)}/{tau} = {cv}$,

        $$\mathrm{{MTTR}} \approx \frac{{\tau}}{{2}}(1 + c_v^2) = {tex(tau / 2)} \times
        {tex(1 + cv**2, 5)} = {tex(mttr)} \text{{ hours}}.$$""",
    )


@problem("Proof-testing a shutdown valve", difficulty=1)
def proof_test(draw: Draw) -> Question:
    life, delta = draw([30_000, 40_000, 50_000, 80_000, 100_000]), draw([0.5, 1, 1.5, 2, 3])
    tau, now = draw([12, 24, 36, 48]), draw([1000, 1460, 2190])

    best = sqrt(2 * delta * life)
    U_now, U_best = (now / 2 + tau) / life + delta / now, 2 * delta / best + tau / life

    def exact(period: float) -> float:
        # Stretching life and period alike shrinks every term of U by RARE, and keeps their ratios.
        mean, theta = life / RARE**2, period / RARE
        cycle = (theta + delta) / -expm1(-theta / mean) + tau / RARE
        return (1 - mean / cycle) / RARE

    def by_search() -> float:
        periods = range(100, 900)
        return min(periods, key=exact)

    return Question(
        f"""A shutdown valve fails without a sign, at a constant rate of once in {number(life)}
        hours. It is proof-tested every {number(now)} hours. A test takes it out of service for
        {delta} h, and a repair for {tau} h. By the heuristic method, what is its unavailability,
        counting hidden failures, repairs and tests? What period of testing would make it least?""",
        [
            Answer(
                "U with the present period",
                U_now,
                per=100,
                mistakes={
                    "A failure lies hidden for half a period on average, not a whole one.": (
                        (now + tau) / life + delta / now
                    ),
                    "The tests themselves take the valve out of service.": ((now / 2 + tau) / life),
                    "A failure that has been found must still be repaired.": (now / 2 / life + delta / now),
                },
                check=lambda: exact(now),
                check_within=1e-4,
            ),
            Answer(
                "Best period",
                best,
                unit="hours",
                mistakes={
                    r"A factor of 2 is missing: a failure hides for $\theta/2$.": (sqrt(delta * life)),
                    "It is the length of a test that sets the period, and not that of a repair.": (
                        sqrt(2 * tau * life)
                    ),
                },
                check=lambda: by_search(),
                check_within=0.005,
            ),
        ],
        hint="""There are two kinds of pulse: failures, which last until they are found and mended,
        and the tests themselves.""",
        solution=rf"""Add the two kinds of pulse:

        $$U \approx \lambda\left(\frac{{\theta}}{{2}} + \tau\right) + \frac{{\delta}}{{\theta}} =
        \frac{{{tex(now / 2)} + {tau}}}{{{tex(life)}}} + \frac{{{delta}}}{{{tex(now)}}} =
        {tex(U_now)},$$

        or {number(100 * U_now)}%. The derivative $\lambda/2 - \delta/\theta^2$ vanishes at
        $\theta = \sqrt{{2\delta/\lambda}} = \sqrt{{2 \times {delta} \times {tex(life)}}} =
        {tex(best)}$ hours, where $U$ would be {number(100 * U_best, 3)}%.""",
    )


@problem("A down-time budget for a transmitter", difficulty=2, modelling=True)
def transmitter_budget(draw: Draw) -> Question:
    life, tau = draw([2000, 2500, 4000, 5000]), draw([10, 12, 16, 20])
    seconds, tries, free = draw([60, 90, 120, 180]), draw([20, 25, 40, 50]), draw([1, 2, 3])
    missed, theta = draw([2, 4, 5, 10]), draw([8, 12, 24])

    rate, alpha = 1 / life, 1 - missed / 100
    minutes = 60 * YEAR
    double = alpha * (rate * tau) ** 2 * minutes
    slow = alpha * rate * (1 - 1 / tries) * seconds / 3600 * minutes
    stuck = alpha * rate / tries * free * minutes
    hidden = (1 - alpha) * rate * theta / 2 * minutes
    total = double + slow + stuck + hidden

    def by_exact_blocks() -> float:
        seen = RARE * alpha * rate
        first_order = (
            down_share(seen * (1 - 1 / tries), seconds / 3600)
            + down_share(seen / tries, free)
            + hidden_share(RARE * (1 - alpha) * rate, theta)
        )
        both = down_share(seen, tau) * down_share(RARE * rate, tau)
        return (first_order / RARE + both / RARE**2) * minutes

    return Question(
        f"""A radio station has a main transmitter and a hot spare. Each fails once in
        {number(life)} hours and takes {tau} hours to mend, with a crew of its own. Every fault of
        the spare is reported at once. The main one's alarm misses {missed}% of its faults, and the
        station is then silent until an engineer listens in, which he does every {theta} hours. He
        puts such a fault right in no time.

        When the alarm does sound, a relay brings in the spare, and the station is silent for
        {seconds} seconds. But once in {tries} tries the relay sticks, and the silence lasts {free}
        h instead. List the causes of silence, and estimate each to leading order. How many minutes
        are lost in a year of 8,760 hours to missed faults, and how many in all?""",
        [
            Answer(
                "Time lost to missed faults",
                hidden,
                unit="minutes a year",
                mistakes={
                    "A missed fault waits half a period on average, not a whole one.": (2 * hidden),
                    "That is in hours.": hidden / 60,
                },
                check=lambda: hidden_share(RARE * missed / 100 / life, theta) / RARE * minutes,
            ),
            Answer(
                "Time lost in all",
                total,
                unit="minutes a year",
                digits=2,
                mistakes={
                    "That is the ideal pair alone. The other causes are of first order.": (
                        (rate * tau) ** 2 * minutes
                    ),
                    "Only failures of the main transmitter call on the relay.": (
                        total + slow + stuck if slow + stuck > 0.12 * total else None
                    ),
                    "The two transmitters can also be under repair together.": (
                        total - double if double > 0.12 * total else None
                    ),
                },
                check=lambda: by_exact_blocks(),
            ),
        ],
        hint="""There are four causes. Give each a rate and a mean length, and remember that only
        reported faults of the main transmitter call on the relay.""",
        solution=rf"""Here $\lambda = {tex(rate)}$ per hour, the coverage is $\alpha =
        {tex(alpha)}$, and the relay sticks with probability $q_s = {tex(1 / tries)}$. A year has
        525,600 minutes.

        | Cause | Its share of the time | Minutes a year |
        | --- | --- | --- |
        | Both under repair | $\alpha\lambda^2\tau^2$ | {number(double)} |
        | Ordinary changeover | $\alpha\lambda(1 - q_s)\tau_c$ | {number(slow)} |
        | Stuck relay | $\alpha\lambda q_s\tau_s$ | {number(stuck)} |
        | Missed fault | $(1 - \alpha)\lambda\theta/2$ | {number(hidden)} |

        The causes seldom overlap, so they add, to {number(total)} minutes. A third transmitter
        would remove only the first row, which is {number(100 * double / total, 2)}% of the
        loss.""",
    )


@problem("A pump that nobody watches", difficulty=3, modelling=True)
def tunnel_pump(draw: Draw) -> Question:
    main, spare = draw([2000, 3000, 4000, 5000]), draw([20_000, 25_000, 30_000, 40_000])
    tau, theta = draw([12, 24, 36, 48]), draw([168, 336, 720])

    waiting, during = theta / (2 * spare), tau / spare
    nu = (waiting + during) / main
    hours = tau / main * waiting * YEAR

    def by_stationary_rates() -> float:
        up_main = 1 - down_share(RARE / main, tau)
        asleep = hidden_share(RARE / spare, theta)
        starts = up_main * asleep / main + (1 - up_main) * (1 - asleep) / spare
        return RARE / starts / YEAR

    return Question(
        f"""A road tunnel is drained by a main pump, which fails once in {number(main)} hours. An
        alarm reports this at once, and the repair takes {tau} hours. Meanwhile a float switch runs
        a second pump. That one fails once in {number(spare)} hours, whether running or not, and has
        no alarm at all. It is inspected every {theta} hours, by the clock, and any fault is put
        right on the spot. Water rises whenever both pumps are failed. To leading order, for how
        many hours in a year of 8,760 does it rise, and how many years pass between such events?""",
        [
            Answer(
                "Time with both pumps failed",
                hours,
                unit="hours a year",
                mistakes={
                    "A fault of the second pump does no harm until the main one fails too.": (waiting * YEAR),
                    "A fault lies hidden for half a period on average.": 2 * hours,
                },
                check=lambda: (
                    down_share(RARE / main, tau) * hidden_share(RARE / spare, theta) / RARE**2 * YEAR
                ),
            ),
            Answer(
                "Mean time between events",
                1 / nu / YEAR,
                unit="years",
                mistakes={
                    "The second pump can also fail while the main one is under repair.": (
                        main / waiting / YEAR
                    ),
                    "The second pump may have failed long before it is called.": (main / during / YEAR),
                },
                check=lambda: by_stationary_rates(),
            ),
        ],
        hint="""The pumps are independent. Find the share of time that each is failed. An event
        begins when either fails while the other is already down.""",
        solution=rf"""The main pump is down for the share $\lambda_1\tau = {tex(tau / main)}$ of the
        time, and the second for $\lambda_2\theta/2 = {tex(waiting)}$. Their product is
        {number(hours / YEAR)}, or {number(hours)} hours a year.

        An event starts in two ways. Thin each pump's failures by the chance that the other is
        down:

        $$\nu \approx \lambda_1 \frac{{\lambda_2\theta}}{{2}} + \lambda_2 \cdot \lambda_1\tau =
        \frac{{{tex(theta / 2)} + {tau}}}{{{tex(main)} \times {tex(spare)}}} = {tex(nu)}$$

        per hour. That is one event in {number(1 / nu / YEAR)} years.""",
    )


@problem("A cold spare that is not exponential", difficulty=3)
def fresh_spare(draw: Draw) -> Question:
    shape, scale = draw([0.6, 0.7, 0.8, 1.3, 1.5]), draw([400, 500, 600, 800, 1000])
    tau = draw([3, 4, 5, 6, 8, 10])

    life = round(scale * gamma(1 + 1 / shape))
    q = -expm1(-((tau / scale) ** shape))
    lesson = "Early failures make a fresh spare riskier" if shape < 1 else "Wear makes a fresh spare safer"

    def by_counting_lives() -> float:
        caught = integrate.quad(lambda x: shape * x ** (shape - 1) * exp(-(x**shape)), 0, tau / scale)
        return life * stats.geom.mean(caught[0])

    return Question(
        f"""A dredger has one slurry pump at work and a cold spare. Their lives are Weibull, with
        $F(t) = 1 - e^{{-(t/{scale})^{{{shape}}}}}$ for $t$ in hours, and a mean of {number(life)}
        hours. A repair takes exactly {tau} hours and makes a pump as good as new. Use thinning to
        estimate the mean time between stoppages.""",
        [
            Answer(
                "MTBF of the pair",
                life / q,
                unit="hours",
                mistakes={
                    r"""The step $q \approx \lambda\tau$ needs an exponential life. Use $F$
                    itself.""": (life**2 / tau),
                    "Only one pump runs at a time, so there is no factor of 2.": (life / q / 2),
                    "Failures come once in a mean life, which is not the scale.": (scale / q),
                },
                check=lambda: by_counting_lives(),
            ),
        ],
        hint="""Each failure starts a repair and switches on a new pump. How likely is that pump to
        fail before the repair is over?""",
        solution=rf"""A failure becomes a stoppage if the fresh pump lasts less than {tau}
        hours:

        $$q = F({tau}) = 1 - e^{{-{tex((tau / scale) ** shape)}}} = {tex(q)}.$$

        Failures come once in {number(life)} hours, so thinning gives an MTBF of ${tex(life)}/q =
        {tex(life / q)}$ hours. The shortcut $1/(\lambda^2\tau)$ would
        say {number(life**2 / tau, 3)}. {lesson} than its mean life suggests.""",
    )


@problem("A plant of wearing parts", difficulty=1)
def many_wearing_parts(draw: Draw) -> Question:
    return Question(
        """A plant has 500 independent parts in series. Each wears out, with a life close to its
        mean, and is renewed when it fails. After very many renewals, what is the distribution of
        the time between the plant's failures?""",
        [
            Choices(
                "Nearly exponential, although no part's life is.",
                {
                    "Nearly normal, by the central limit theorem.": (
                        """That theorem is about sums of times. Here the processes are laid on one
                        line, and we wait for the first event of any."""
                    ),
                    "Like one part's life, but 500 times shorter.": (
                        """The parts are of all ages by now, so the last failure says almost nothing
                        about the next."""
                    ),
                    "One with a rising hazard, since every part wears.": (
                        """The plant is not renewed by a repair. Only one part in 500 is, and the
                        mix of ages stays the same."""
                    ),
                },
            ),
        ],
        hint="Just after one part has been renewed, what do you know of the ages of the other 499?",
        solution=r"""Over one gap each part is unlikely to fail, and does so with a probability of
        about $\lambda_i t$ whatever its distribution. So no failure has a probability near
        $e^{-\Lambda t}$. This is the superposition theorem. It does not hold while the parts are
        all new together.""",
    )


@problem("The repair that gets caught", difficulty=2)
def caught_repair(draw: Draw) -> Question:
    return Question(
        """A hot pair has one crew. Repairs take 10 hours on average, but are erratic, with a
        standard deviation of 20. Failures are rare. About how long does an outage of the pair last
        on average?""",
        [
            Choices(
                "25 hours.",
                {
                    "5 hours.": ("Half a repair is left on average only if all repairs are equally long."),
                    "10 hours.": (
                        """What is left of a repair has the mean of a whole one when $c_v = 1$, as
                        for an exponential time. Here $c_v = 2$."""
                    ),
                    "20 hours.": (
                        """The outage ends with the first repair, not the second. But that first
                        repair is no typical one."""
                    ),
                },
            ),
        ],
        hint="Is the second failure as likely to fall in a short repair as in a long one?",
        solution=r"""A repair is caught by a second failure in proportion to its length, so the
        caught ones are long. The work left has the mean $\tau(1 + c_v^2)/2 = 10 \times 5/2 = 25$
        hours. This is the inspection paradox.""",
    )


@problem("Where to put the better monitor", difficulty=2)
def one_good_monitor(draw: Draw) -> Question:
    return Question(
        """A main unit has a hot spare like it, and is replaced by it when an alarm sounds. You have
        one monitor that sees every fault and one that sees 90%. Missed faults are found at a weekly
        inspection, and failures are rare. Where should the perfect monitor go?""",
        [
            Choices(
                "On the main unit, whose hidden faults stop the system.",
                {
                    "On the spare, whose faults would otherwise go unnoticed.": (
                        """A hidden fault in the spare does no harm until the main unit fails too,
                        so its cost is of second order."""
                    ),
                    "On either, since the two units have the same failure rate.": (
                        """The units are alike, but their places are not: nothing calls on the spare
                        unless the main unit's alarm sounds."""
                    ),
                    "On either, since double failures outweigh the missed tenth.": (
                        r"""Double failures are of second order in $\lambda$, and a cause of first
                        order soon outweighs them."""
                    ),
                },
            ),
        ],
        hint="How many failures does it take to stop the system in each arrangement?",
        solution=r"""With the poor monitor on the main unit, one missed fault stops the system, and
        adds $0.1\lambda\theta/2$ to $U$. On the spare it adds that amount times $\lambda\tau$, the
        small chance that the main unit is down as well.""",
    )


@problem("How far off is the heuristic?", difficulty=2)
def heuristic_against_exact(draw: Draw) -> Question:
    life, theta = draw([8000, 10_000, 12_000, 15_000, 20_000]), draw([2920, 4380, 5840, 8760])
    tau = draw([100, 150, 200, 300])

    rough, fails = (theta / 2 + tau) / life, -expm1(-theta / life)
    cycle = theta / fails + tau
    U = 1 - life / cycle

    def by_hidden_time() -> float:
        # A life that ends at x stays hidden until the end of its period.
        waits = (
            integrate.quad(lambda x, end: (end - x) * exp(-x / life) / life, end - theta, end, args=(end,))[0]
            for end in range(theta, 30 * life, theta)
        )
        down = sum(waits) + tau
        return down / (life + down)

    return Question(
        f"""A flood gate fails without a sign, at a constant rate of once in {number(life)} hours.
        It is tested after every {number(theta)} hours of service, in no time. A failure that is
        found takes {tau} hours to mend, and the next period starts when the repair ends. Find the
        exact unavailability, and the percentage of it by which the heuristic estimate is too
        high.""",
        [
            Answer(
                "Exact U",
                U,
                per=100,
                mistakes={
                    "That is the heuristic estimate, and the pulses here are not short.": rough,
                    "A cycle also holds the repair.": 1 - life * fails / theta,
                },
                check=by_hidden_time,
            ),
            Answer(
                "Relative error of the heuristic",
                rough / U - 1,
                per=100,
                digits=2,
                mistakes={
                    "That is the difference. Divide it by the exact value.": rough - U,
                    "Divide by the exact value, and not by the estimate.": 1 - U / rough,
                },
                check=lambda: (theta + 2 * tau) / (2 * life * by_hidden_time()) - 1,
            ),
        ],
        hint="""Follow one cycle from new to new. It holds one life of up time, a geometric number
        of whole periods, and one repair.""",
        solution=rf"""The heuristic gives $\lambda(\theta/2 + \tau) = {tex(rough)}$. Exactly, the
        gate fails within a period with probability $1 - e^{{-\lambda\theta}} = {tex(fails)}$, and
        the mean number of periods in a cycle is the reciprocal of that. So a cycle lasts

        $$\frac{{{tex(theta)}}}{{{tex(fails)}}} + {tau} = {tex(cycle, 5)} \text{{ hours}},$$

        of which {number(life)} are up time, and $U$ is {number(100 * U)}%. The heuristic is
        {number(100 * (rough / U - 1), 3)}% too high. It lets the gate fail again while it is
        already failed, which matters because $\lambda\theta = {tex(theta / life, 2)}$ is not
        small.""",
    )
