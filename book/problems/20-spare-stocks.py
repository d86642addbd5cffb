"""Problems for Chapter 20, Spare stocks. All data are illustrative."""

from itertools import count, product
from math import ceil, exp, expm1, factorial, log

import numpy as np
import reliabook as rb
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import integrate, stats


def poisson(mean: float, j: int) -> float:
    return exp(-mean) * mean**j / factorial(j)


def exceeds(mean: float, m: int) -> float:
    """The probability that a Poisson count is greater than m."""
    return 1 - sum(poisson(mean, j) for j in range(m + 1))


def short(spares: int, rate: float, lead: float, period: float = 0) -> float:
    """The package's share of time short."""
    return rb.design.shortage(spares, demand_rate=rate, delivery_time=lead, period=period).probability


@problem("Short, or out of stock?", difficulty=1)
def bus_injectors(draw: Draw) -> Question:
    n, life = draw([24, 30, 36, 48, 60]), draw([600, 800, 1000, 1200])
    lead, m = draw([10, 14, 15, 20, 21]), draw([2, 3])

    rate = n / life
    a = rate * lead
    U, unfilled, nu = exceeds(a, m), exceeds(a, m - 1), rate * poisson(a, m)
    draw.require(0.001 < U < 0.08)
    terms = ", ".join(number(poisson(a, j), 6) for j in range(m + 1))
    return Question(
        f"""A bus depot has {n} fuel injectors at work, each failing once in {number(life)} days. It
        keeps a base stock of {m} spares. Each one used is reordered at once, and arrives {lead}
        days later. Take the demands as a Poisson process that goes on during a shortage. Find the
        share of time for which some demand is waiting, the share of demands that cannot be met at
        once, and the mean length of a shortage.""",
        [
            Answer(
                "Share of time short",
                U,
                per=100,
                mistakes={
                    "An empty shelf is not yet a shortage. Somebody must be waiting.": unfilled,
                    "That is the quick estimate, which is too high.": (a ** (m + 1) / factorial(m + 1)),
                },
                check=lambda: short(m, rate, lead),
            ),
            Answer(
                "Share of demands not met at once",
                unfilled,
                per=100,
                mistakes={
                    "A demand also waits if it finds the shelf just empty.": U,
                    "That is the fill rate itself.": 1 - unfilled,
                },
                check=lambda: stats.gamma.cdf(lead, m, scale=1 / rate),
            ),
            Answer(
                "Mean length of a shortage",
                U / nu,
                unit="days",
                mistakes={
                    "A shortage ends with an order that was placed before it began.": lead,
                    "That is the quick estimate. Divide $U$ by the frequency of shortages.": (lead / (m + 1)),
                },
                check=lambda: (
                    short(m, rate, lead) / (rate * (short(m - 1, rate, lead) - short(m, rate, lead)))
                ),
            ),
        ],
        hint="""The number on order is Poisson. A shortage needs more on order than the stock, and
        begins when a demand finds exactly that many.""",
        solution=rf"""The demand is $\Lambda = {tex(rate)}$ a day, so the number on order $X$ is
        Poisson with mean $a = {tex(a)}$. Its probabilities from 0 to {m} are {terms}.

        The stock is short when $X > {m}$, which is {number(100 * U)}% of the time. A demand waits
        if it finds $X \ge {m}$, as {number(100 * unfilled)}% do. Shortages begin at the rate $\nu =
        \Lambda\Pr(X = {m}) = {tex(nu)}$ a day, and so last $U/\nu = {tex(U / nu)}$ days.""",
    )


@problem("The lighthouse boat", difficulty=2, modelling=True)
def supply_boat(draw: Draw) -> Question:
    n, life = draw([3, 4, 5, 6]), draw(range(150, 301, 10))
    period, m = draw([28, 35, 42, 56]), draw([2, 3])

    mean = n * period / life
    tails = [exceeds(mean, j) for j in range(m + 1)]
    U = 1 - sum(tails) / mean
    draw.require(0.001 < U < 0.06)
    terms = " + ".join(tex(tail, 6) for tail in tails)
    return Question(
        f"""A lighthouse burns {n} lamps, each of which fails at a constant rate, once in {life}
        days. A boat calls every {period} days with plenty of lamps on board. It fills any empty
        sockets, and makes the keeper's box up to {m} spares. Take the demands as a Poisson process
        that goes on during a shortage. For what share of the time is some socket empty? At what
        share of its calls does the boat find one empty?""",
        [
            Answer(
                "Share of time with an empty socket",
                U,
                per=1000,
                mistakes={
                    """That is the chance of a shortage by the end of a period. It does not last the
                    whole period.""": (tails[m]),
                    "Half a period cannot stand in for the average over the period.": (exceeds(mean / 2, m)),
                    "That is the leading term only.": (mean ** (m + 1) / factorial(m + 2)),
                },
                check=lambda: short(m, n / life, 0, period),
            ),
            Answer(
                "Share of calls that find an empty socket",
                tails[m],
                per=100,
                mistakes={
                    "An empty box is not yet an empty socket.": tails[m - 1],
                    "The boat comes at the worst moment of the period, and not a random one.": U,
                },
                check=lambda: stats.gamma.cdf(period, m + 1, scale=life / n),
            ),
        ],
        hint=r"""This is periodic supply with no lead time. The mean time in a period with exactly
        $j$ lamps used is $\Pr(N(\theta) > j)/\Lambda$.""",
        solution=rf"""The boat fills the box as it arrives, so $\Delta = 0$. A period has
        $\Lambda\theta = {n} \times {period}/{life} = {tex(mean, 6)}$ demands on average. The number
        used is $j$ for the share $\Pr(N(\theta) > j)/(\Lambda\theta)$ of the time. Add these up to
        $j = {m}$, keeping many digits:

        $$1 - U = \frac{{{terms}}}{{{tex(mean, 6)}}}.$$

        So $U$ is {number(1000 * U)} per thousand. The boat finds an empty socket if the period had
        more than {m} demands. That is the last term on top, {number(100 * tails[m])}%.""",
    )


@problem("A parcel that leaves early", difficulty=3)
def early_parcel(draw: Draw) -> Question:
    gap, period = draw([12, 15, 20, 24, 25]), draw([28, 30, 42, 45, 60])
    lead, m = draw([6, 8, 10, 12, 14]), draw([3, 4])

    mean, a = period / gap, lead / gap
    weights = [exceeds(mean, 0), exceeds(mean, 1)]
    z = [weight / sum(weights) for weight in weights]
    tails = [exceeds(a, m), exceeds(a, m - 1)]
    U = z[0] * tails[0] + z[1] * tails[1]

    def by_quadrature() -> float:
        times = [integrate.quad(lambda u, j: poisson(u / gap, j), 0, period, args=(j,))[0] for j in (0, 1)]
        return np.average(stats.poisson.sf([m, m - 1], a), weights=times)

    return Question(
        f"""A mine's store holds a base stock of {m} pump seals, and meets Poisson demands, one in
        {gap} days. A parcel with all that has been used leaves the supplier {period} days after the
        last one left. It leaves early if the seals in stock or on their way fall to the reorder
        point, {m - 2}. Either way it takes {lead} days, and a new period starts as it leaves. For
        what share of the time is the store short?""",
        [
            Answer(
                "Share of time short",
                U,
                per=1000,
                mistakes={
                    """That is supply on demand. A seal that is used may wait for its parcel to
                    leave.""": (tails[0]),
                    "That is for the worst moments, when one seal is used and not yet shipped.": (tails[1]),
                    """The two values of $Z$ are not equally likely: the timetable cuts some cycles
                    short.""": (sum(tails) / 2),
                },
                check=lambda: by_quadrature(),
            ),
        ],
        hint="""The number on order is the demand in a lead time, plus the number $Z$ that were used
        but not yet shipped. Here $Z$ is 0 or 1.""",
        solution=rf"""A parcel leaves as soon as $Z$ reaches $b = m - s = 2$. A full period has
        {number(mean)} demands on average. It has more than 0 with probability {number(weights[0])},
        and more than 1 with {number(weights[1])}. The times spent at $Z = 0$ and $Z = 1$ are in
        that ratio, so their shares are {number(z[0])} and {number(z[1])}.

        The demand in a lead time is Poisson with mean {number(a)}. The store is short if it exceeds
        ${m} - Z$:

        $$U = {tex(z[0])} \times {tex(tails[0])} + {tex(z[1])} \times {tex(tails[1])} =
        {tex(U)},$$

        or {number(1000 * U)} per thousand.""",
    )


@problem("A second bench, or more spares?", difficulty=2, modelling=True)
def second_bench(draw: Draw) -> Question:
    n, life = draw([18, 20, 24, 30]), draw([300, 360, 400, 450, 500])
    repair, risk = draw([10, 12, 14, 15]), draw([0.5, 1, 2])

    a, target = n * repair / life, risk / 100
    draw.require(0.5 < a < 0.92)
    busy = a**2 / (2 + a)
    roots = [log(target) / log(a) - 1, log(target / busy) / log(a / 2) + 1]
    draw.require(all(0.05 < root % 1 < 0.95 for root in roots))
    one, two = map(ceil, roots)
    unqueued = next(m for m in count() if exceeds(a, m) <= target)

    def by_states(crews: int) -> int:
        weights = np.cumprod([1, *(a / min(j, crews) for j in range(1, 500))])
        return np.argmax(1 - weights.cumsum() / weights.sum() <= target)

    return Question(
        f"""A tram company has {n} traction motors in service, each failing once in {life} days. A
        failed motor is swapped for a spare and goes straight to the workshop. There one bench
        overhauls motors in turn, in an exponential time with a mean of {repair} days, and returns
        them to the shelf. Take failures as a Poisson process that goes on during a shortage. How
        many spares keep the share of time with a tram waiting at or below {risk}%? How many would
        do with two benches?""",
        [
            Answer(
                "Spares with one bench",
                one,
                whole=True,
                mistakes={
                    """Motors queue for the bench, so the number in the shop is not
                    Poisson.""": unqueued,
                    "A stock of $m$ is short only when more than $m$ are in the shop.": (one + 1),
                },
                check=lambda: by_states(1),
            ),
            Answer(
                "Spares with two benches",
                two,
                whole=True,
                mistakes={
                    "A second bench does more than halve the stock. Work out the new tail.": (
                        ceil(one / 2) if ceil(one / 2) > two + 1 else None
                    ),
                    "A stock of $m$ is short only when more than $m$ are in the shop.": (two + 1),
                },
                check=lambda: by_states(2),
            ),
        ],
        hint="""The motors on order are those in the shop, which is an M/M/1 or M/M/2 queue. Its
        tail is geometric.""",
        solution=rf"""The load is $a = {n} \times {repair}/{life} = {tex(a)}$. With one bench
        $\pi_j = (1 - a)a^j$, so $U = \Pr(X > m) = a^{{m+1}}$. That is at most {number(target)} when
        $m \ge {tex(roots[0])}$, so it takes {one} spares.

        With two, the weights are $1$, $a$, $a^2/2$, and then fall by $a/2$ at each step. So $\Pr(X
        \ge 2) = a^2/(2 + a) = {tex(busy)}$, and $U = {tex(busy)}\,(a/2)^{{m-1}}$. This needs $m \ge
        {tex(roots[1])}$, or {two} spares. The second bench saves {one - two} motors.""",
    )


@problem("A shortage travels down", difficulty=3)
def depot_and_site(draw: Draw) -> Question:
    depot, lead = draw([1, 2]), draw([20, 30, 40, 45])
    sites, gap, road = draw([2, 3, 4]), draw([80, 100, 120, 150]), draw([3, 4, 5, 6, 8])

    a, on_road, f = sites * lead / gap, road / gap, 1 / sites
    covered = 1 - exceeds(a, depot)
    # The mean of (1 - f)^B, from the whole exponential series less its first terms.
    rest = exp(-a * f) - sum(poisson(a, j) * (1 - f) ** j for j in range(depot + 1))
    clear = covered + rest / (1 - f) ** depot
    U = 1 - exp(-on_road) * clear
    backorders = sum((j - depot) * poisson(a, j) for j in range(depot + 1, 25))
    terms = [poisson(a, depot + b) * (1 - f) ** b for b in range(1, 5)]

    def by_splitting() -> float:
        owed = np.maximum(np.arange(40) - depot, 0)
        none_mine = stats.poisson.pmf(np.arange(40), a) @ stats.binom.pmf(0, owed, f)
        return 1 - none_mine * (1 - short(0, 1 / gap, road))

    return Question(
        f"""A depot supplies {sites} like sites, which hold no spares of their own. Each site has
        Poisson demands for a dear board, one in {gap} days, and the trip from the depot takes
        {road} days. The depot has a base stock of {depot}, serves orders first come, first served,
        and reorders at once with a lead time of {lead} days. For exactly what share of the time is
        a given site waiting for a board?""",
        [
            Answer(
                "Share of time that a site waits",
                U,
                per=100,
                mistakes={
                    "That takes the depot to be perfect.": -expm1(-on_road),
                    "A backorder at the depot may belong to another site.": (1 - exp(-on_road) * covered),
                    "That is METRIC, which passes down only the mean of the backorders.": (
                        -expm1(-on_road - f * backorders)
                    ),
                },
                check=lambda: by_splitting(),
            ),
        ],
        hint="""A site is waiting unless it has nothing on the road and none of the depot's
        backorders is its own. Split the backorders binomially.""",
        solution=rf"""The depot's number on order is Poisson with mean ${sites} \times
        {lead}/{gap} = {tex(a)}$. It has no backorders with probability {number(covered, 5)}. If it
        has $B$, none is this site's with probability $(1 - 1/{sites})^B$. Averaging over $B$,

        $${tex(covered, 5)} + {tex(terms[0])} + {tex(terms[1], 3)} + {tex(terms[2], 2)} + \dots =
        {tex(clear, 5)}.$$

        Independently, the site has ordered nothing in the last {road} days with probability
        $e^{{-{tex(on_road)}}} = {tex(exp(-on_road), 5)}$. One less the product of the two is $U$,
        which is {number(100 * U)}%.""",
    )


@problem("The cheapest kit for a scanner", difficulty=2, computer=True)
def scanner_kit(draw: Draw) -> Question:
    names, fitted = ["Fan", "Supply", "Detector"], [draw([6, 8, 12]), draw([2, 3, 4]), draw([2, 4])]
    lives = [draw([400, 500, 800]), draw([800, 1000, 1500]), draw([3000, 4000, 6000])]
    prices = [draw([40, 50, 60]), draw([300, 400, 500]), draw([2500, 3000, 4000])]
    lead, risk = draw([14, 21, 30]), draw([0.2, 0.5, 1])

    means = [n * lead / life for n, life in zip(fitted, lives, strict=True)]
    U = [[exceeds(mean, m) for m in range(9)] for mean in means]
    kits = sorted(
        (
            prices[0] * i + prices[1] * j + prices[2] * k,
            1 - (1 - U[0][i]) * (1 - U[1][j]) * (1 - U[2][k]),
            (i, j, k),
        )
        for i, j, k in product(range(9), range(5), range(3))
    )
    cost, reached, kit = next(each for each in kits if each[1] <= risk / 100)
    draw.require(all(abs(each[1] * 100 / risk - 1) > 0.01 for each in kits if each[0] <= cost))

    def separately(limit: float) -> int:
        return sum(price * sum(u > limit for u in row) for price, row in zip(prices, U, strict=True))

    rows = [f"{names[i]} | {fitted[i]} | {number(lives[i])} | {number(prices[i])}" for i in range(3)]
    lax, thirds = separately(risk / 100), separately(risk / 300)

    def by_package() -> float:
        groups = [rb.design.Group.cold(mean_failures=a, cost=c) for a, c in zip(means, prices, strict=True)]
        return rb.design.kettelle(groups, target_unreliability=risk / 100).cost

    return Question(
        f"""An airport's baggage scanner needs all these parts.

        | Part | Number fitted | Mean life (days) | Price (euros) |
        | --- | --- | --- | --- |
        | {rows[0]} |
        | {rows[1]} |
        | {rows[2]} |

        Demands are Poisson, and go on during a shortage. Each part used is reordered at once, and
        takes {lead} days to come. What does the cheapest kit cost that leaves the scanner short of
        something for at most {risk}% of the time?""",
        [
            Answer(
                "Cost of the cheapest kit",
                cost,
                unit="euros",
                whole=True,
                mistakes={
                    "The limit is for all the kinds together, and not for each.": (
                        None if lax == cost else lax
                    ),
                    """Equal shares of the limit are not the cheapest. Let the dear part have
                    more.""": (None if thirds == cost else thirds),
                    "That is the number of spares. Their cost was asked.": sum(kit),
                },
                check=lambda: by_package(),
            ),
        ],
        hint="""Each kind has a Poisson number on order, and the shares of time not short multiply.
        Few kits are worth trying.""",
        solution=f"""The mean numbers on order are {number(means[0])}, {number(means[1])}
        and {number(means[2])}. Search the kits:

        ```python
        from itertools import product
        import numpy as np
        from scipy.stats import poisson

        means = np.array({fitted}) * {lead} / np.array({lives})
        kits = np.array(list(product(range(9), repeat=3)))
        good = kits[1 - poisson.cdf(kits, means).prod(axis=1) <= {number(risk / 100)}]
        best = good[np.argmin(good @ {prices})]
        ```

        In the order of the table, the best kit holds {kit[0]}, {kit[1]} and {kit[2]} spares. It
        costs {number(cost)} euros, and is short {number(100 * reached, 3)}% of the time.""",
    )


@problem("A fill rate of zero", difficulty=1)
def no_spares_at_all(draw: Draw) -> Question:
    return Question(
        """A store keeps no spares of a certain part. One is demanded about every 100 days, and is
        ordered at once and delivered a day later. What are its fill rate and its share of time
        short?""",
        [
            Choices(
                "A fill rate of 0, and short about 1% of the time.",
                {
                    "A fill rate of 99%, and short about 1% of the time.": (
                        """The fill rate is not $1 - U$. It counts demands met from the shelf, and
                        there is none on it."""
                    ),
                    "A fill rate of 0, and short all of the time.": (
                        """The shelf is always empty, but the stock is short only while a demand
                        waits."""
                    ),
                    "A fill rate of 100%, since every demand is met in the end.": (
                        "The fill rate counts only the demands that are met at once."
                    ),
                },
            ),
        ],
        hint="One index counts demands, and the other counts time.",
        solution=r"""With $m = 0$ the fill rate is $\Pr(X < 0) = 0$, while $U = \Pr(X > 0) = 1 -
        e^{-0.01}$. The two differ by the state $X = m$, in which the shelf is empty and nobody is
        waiting yet.""",
    )


@problem("Erratic deliveries", difficulty=2)
def erratic_deliveries(draw: Draw) -> Question:
    return Question(
        """A base stock meets Poisson demands, and each part is reordered at once. Deliveries used
        to take exactly 10 days. Now each takes 2 or 18 days with equal probability, independently
        of the others. What happens to the share of time short?""",
        [
            Choices(
                "It stays exactly the same.",
                {
                    """It rises, since the slow deliveries do more harm than the quick ones do
                    good.""": (
                        """That would be so if all the orders were slow together. Independent ones
                        overtake each other."""
                    ),
                    "It becomes the average of its values for 2 days and for 18.": (
                        """That describes long spells of quick and of slow delivery, and not a fresh
                        draw for each order."""
                    ),
                    "It falls, since a quick delivery can end a shortage early.": (
                        """That gain is exactly offset by the slow orders that linger in the
                        pipeline."""
                    ),
                },
            ),
        ],
        hint="What is the distribution of the number on order? Recall Palm's theorem.",
        solution=r"""The quick and the slow orders are independent Poisson processes, with $\Lambda$
        and $9\Lambda$ on order on average. Their sum is Poisson with mean $10\Lambda$, as before. A
        strike or a queue, which delays orders together, would be another matter.""",
    )


@problem("A region that is often short", difficulty=2)
def lean_region(draw: Draw) -> Question:
    return Question(
        """In the cheapest plan for a tree of stocks, every site is short less than 0.5% of the
        time, counting its supplier's real delays. The regional store is short 8% of the time. An
        auditor objects. Who is right?""",
        [
            Choices(
                "The planner: the sites' own spares absorb most of those delays.",
                {
                    "The auditor: a site cannot be short less often than its supplier.": (
                        "A late order harms a site only if its own shelf runs out meanwhile."
                    ),
                    "The auditor: a supplier should be ten times better than its customers.": (
                        "That rule makes the calculation easy, but it can double the cost."
                    ),
                    "The planner: shortages at the region have no effect on the sites.": (
                        "They do lengthen the sites' pipelines. The plan has allowed for that."
                    ),
                },
            ),
        ],
        hint="Which shortages stop equipment, and which only delay a parcel?",
        solution="""Only a shortage at a site stops anything. A backorder at the region adds one to
        some site's number on order, which that site's stock usually covers. Set requirements for
        the sites, and let the cost decide the rest.""",
    )


@problem("At the depot, or at the sites?", difficulty=3)
def placing_spares(draw: Draw) -> Question:
    gap, lead = draw([100, 120, 150, 200, 250]), draw([20, 25, 30, 40, 45])
    road = draw([0.5, 1, 2, 3, 4, 6, 8])

    a, on_road = 2 * lead / gap, road / gap
    alone = a / 2 + on_road
    # With m at the depot, the probabilities that none and that one of its backorders is a given site's.
    owed = [[(max(j - m, 0), poisson(a, j)) for j in range(25)] for m in range(3)]
    none = [sum(p / 2**b for b, p in each) for each in owed]
    one = [sum(p * b / 2**b for b, p in each) for each in owed]
    bare = [on_road - log(none[m]) for m in range(3)]
    stocked = [on_road - log(none[m] * (1 + on_road) + one[m]) for m in range(2)]
    at_one_site = bare[0] + stocked[0]
    pairs = {
        "both at the depot": 2 * bare[2],
        "one at the depot and one at a site": bare[1] + stocked[1],
        "one at each site": 2 * stocked[0],
    }
    best = min(pairs, key=pairs.__getitem__)
    draw.require(2 * bare[1] < at_one_site)

    def by_search(spares: int) -> float:
        parts = [rb.design.Part("drive", quantity=1, failure_rate=1 / gap, cost=1)]
        tree = [rb.design.Stock("depot", delivery_time=lead)]
        tree += [rb.design.Stock(site, supplier="depot", delivery_time=road, parts=parts) for site in "AB"]
        plans = [
            {stock.name: {"drive": m} for stock, m in zip(tree, levels, strict=True)}
            for levels in product(range(spares + 1), repeat=3)
            if sum(levels) == spares
        ]
        kits = [rb.design.evaluate_stocks(tree, plan).kits for plan in plans]
        return min(-log(each["A"].availability * each["B"].availability) for each in kits)

    return Question(
        f"""A depot supplies two like sites, and a parcel to either takes {number(24 * road)} hours.
        Each site has Poisson demands for a dear drive, one in {gap} days. Every stock reorders at
        once, and the depot serves orders first come, first served. Its own lead time is {lead}
        days. The loss of a site is $L = -\\ln A$, where $A$ is the share of time that it is not
        short. Find the least total loss of the two sites if you own one spare drive, and if you own
        two.""",
        [
            Answer(
                "Least loss with one spare",
                2 * bare[1],
                per=1000,
                mistakes={
                    "At a site the spare serves that site alone. Try the depot.": at_one_site,
                    "That is the loss of one site, and there are two.": bare[1],
                },
                check=lambda: by_search(1),
            ),
            Answer(
                "Least loss with two spares",
                pairs[best],
                per=1000,
                mistakes={
                    f"That is for {places}. Another placing does better.": loss
                    for places, loss in pairs.items()
                    if places != best
                },
                check=lambda: by_search(2),
            ),
        ],
        hint="""Fix the depot's level first, and split its backorders binomially. Then tabulate the
        loss of a site with no spare and with one.""",
        solution=rf"""A site has {number(on_road)} drives on the road on average, and the depot's
        number on order is Poisson with mean {number(a)}. If the depot has $B$ backorders, none is a
        given site's with probability $2^{{-B}}$, and exactly one with probability $B\,2^{{-B}}$.
        Averaged over $B$, call these $P_0$ and $P_1$. Then a site with no spare has $L =
        {tex(on_road)} - \ln P_0$, and a site with one has $L = {tex(on_road)} -
        \ln({tex(1 + on_road, 5)}\,P_0 + P_1)$.

        With nothing at the depot, a site's number on order is Poisson with mean {number(alone)}, and
        the two losses are {number(bare[0])} and {number(stocked[0])}. With one spare there, $P_0 =
        {tex(none[1], 5)}$ and $P_1 = {tex(one[1])}$, and they are {number(bare[1])} and
        {number(stocked[1])}. With two there, $P_0 = {tex(none[2], 5)}$, and a site with no spare
        loses {number(bare[2])}.

        Add the two sites, and count per thousand. One spare leaves {number(1000 * at_one_site)} at a
        site, and only {number(2000 * bare[1])} at the depot. Two leave
        {"; ".join(f"{number(1000 * loss)} with {places}" for places, loss in pairs.items())}. Both
        at one site would leave the other's whole loss. So keep {best}.""",
    )
