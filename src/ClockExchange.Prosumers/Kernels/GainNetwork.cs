namespace ClockExchange.Prosumers.Kernels;

/// <summary>
/// The cheapest flow through a network whose arcs may gain or lose, by the simplex method. Each node is one equation, and each arc
/// a variable in at most two. A basis gives every node one arc, which leads to its parent or out of the network, so a step only
/// walks along parents. After a change of costs it goes on from the last flow.
/// </summary>
internal sealed class GainNetwork
{
    /// <summary>Stands for the end of an arc that lies outside the network.</summary>
    public const int Outside = -1;

    /// <summary>An arc enters the basis only if a unit on it saves more than this.</summary>
    private const double LeastSaving = 1e-11;

    /// <summary>A basic arc that moves by less than this for each unit on the entering one stands still.</summary>
    private const double LeastRate = 1e-10;

    /// <summary>Flows and equations are met to within this.</summary>
    private const double Slack = 1e-11;

    /// <summary>A network whose equations together cannot be met more nearly than this has no flow.</summary>
    private const double MostMissed = 1e-9;

    /// <summary>The best of so many arcs enters. More would save few steps, and fewer would add many.</summary>
    private const int Block = 48;

    /// <summary>Steps for each arc after which it must be going in circles. A solve takes less than one.</summary>
    private const int MostSteps = 20;

    private readonly Vertex[] nodes;
    private readonly int[] touched;
    private readonly int[] stack;
    private Arc[] arcs;
    private int arcCount;
    private int touchedCount;
    private int walk;
    private int cursor;

    /// <summary>The arcs at each node, node after node.</summary>
    private int[] incident = [];

    /// <param name="nodeCount">The number of nodes.</param>
    /// <param name="usualArcs">About how many arcs there will be.</param>
    public GainNetwork(int nodeCount, int usualArcs)
    {
        nodes = new Vertex[nodeCount];
        touched = new int[nodeCount];
        stack = new int[nodeCount];
        arcs = new Arc[usualArcs + 1];
    }

    public double Cost
    {
        get
        {
            var cost = 0.0;
            foreach (ref readonly var arc in arcs.AsSpan(0, arcCount))
            {
                cost += arc.Cost * arc.Flow;
            }

            return cost;
        }
    }

    public double Flow(int arc) => arcs[arc].Flow;

    /// <summary>What one more unit of a node's demand would cost.</summary>
    public double Price(int node) => nodes[node].Price;

    /// <summary>Sets what the weighted flows at a node must add up to.</summary>
    public void SetDemand(int node, double demand) => nodes[node].Demand = demand;

    public void SetCost(int arc, double cost) => arcs[arc].Cost = cost;

    /// <summary>Adds an arc and returns its number. A node is balanced at first by the arcs that start at it, in their order.</summary>
    /// <param name="from">The node that it starts at.</param>
    /// <param name="weight">Its weight there.</param>
    /// <param name="flows">Its least and its most flow, both finite.</param>
    /// <param name="cost">The cost of a unit.</param>
    /// <param name="guess">The flow to start with.</param>
    /// <param name="to">A node with a higher number, or <see cref="Outside"/>.</param>
    /// <param name="weightThere">Its weight at that node.</param>
    public int AddArc(int from, double weight, Interval flows, double cost, double guess, int to = Outside, double weightThere = 0)
    {
        if (arcCount == arcs.Length)
        {
            Array.Resize(ref arcs, 2 * arcCount);
        }

        arcs[arcCount] = new(from, to, weight, weightThere, flows.Low, flows.High, cost, flows.Clamp(guess));
        return arcCount++;
    }

    /// <summary>Finds a flow that meets every demand, once all arcs are there. It returns false if it finds none.</summary>
    public bool Start()
    {
        var real = arcCount;
        ListArcs();
        for (var node = 0; node < nodes.Length; node++)
        {
            Balance(node);
        }

        if (arcCount == real)
        {
            return true;
        }

        // Made-up arcs carry what is missing, and are driven out while nothing else has a cost.
        ListArcs();
        var costs = new double[arcCount];
        for (var a = 0; a < real; a++)
        {
            costs[a] = arcs[a].Cost;
            arcs[a].Cost = 0;
        }

        var isFeasible = Solve() && Cost <= MostMissed;
        for (var a = 0; a < arcCount; a++)
        {
            arcs[a].Cost = costs[a];
            arcs[a].High = a < real ? arcs[a].High : arcs[a].Flow;
        }

        return isFeasible;
    }

    /// <summary>Moves to the cheapest flow. It returns false if it gives up.</summary>
    public bool Solve()
    {
        PriceAll();
        for (var step = 0; step < MostSteps * arcCount; step++)
        {
            if (Entering() is not { } arc)
            {
                return true;
            }

            Pivot(arc);
        }

        return false;
    }

    private void ListArcs()
    {
        var counts = new int[nodes.Length + 1];
        foreach (ref readonly var arc in arcs.AsSpan(0, arcCount))
        {
            counts[arc.From + 1]++;
            counts[arc.To + 1]++;
        }

        var total = 0;
        for (var node = 0; node < nodes.Length; node++)
        {
            nodes[node].FirstArc = total;
            nodes[node].EndArc = total;
            total += counts[node + 1];
        }

        incident = new int[total];
        for (var a = 0; a < arcCount; a++)
        {
            incident[nodes[arcs[a].From].EndArc++] = a;
            if (arcs[a].To != Outside)
            {
                incident[nodes[arcs[a].To].EndArc++] = a;
            }
        }
    }

    private ReadOnlySpan<int> ArcsAt(int node) => incident.AsSpan(nodes[node].FirstArc..nodes[node].EndArc);

    /// <summary>Meets a node's demand with the arcs that start at it, and gives it one that has room to move both ways.</summary>
    private void Balance(int node)
    {
        var missing = nodes[node].Demand;
        foreach (var a in ArcsAt(node))
        {
            missing -= arcs[a].Flow * (arcs[a].From == node ? arcs[a].Weight : arcs[a].WeightThere);
        }

        var basic = Outside;
        var hasRoom = false;
        foreach (var a in ArcsAt(node))
        {
            ref var arc = ref arcs[a];
            if (arc.From != node)
            {
                continue;
            }

            var flow = Math.Abs(missing) > Slack ? Math.Clamp(arc.Flow + (missing / arc.Weight), arc.Low, arc.High) : arc.Flow;
            missing -= (flow - arc.Flow) * arc.Weight;
            arc.Flow = flow;
            var isInside = flow > arc.Low + Slack && flow < arc.High - Slack;
            if (basic == Outside || (isInside && !hasRoom))
            {
                basic = a;
                hasRoom = isInside;
            }
        }

        var amount = Math.Abs(missing);
        Assign(node, amount > Slack ? AddArc(node, Math.Sign(missing), new(0, amount), cost: 1, guess: amount) : basic);
    }

    private void Assign(int node, int basic)
    {
        ref var held = ref nodes[node];
        ref readonly var arc = ref arcs[basic];
        var startsHere = arc.From == node;
        held.Arc = basic;
        held.Parent = startsHere ? arc.To : arc.From;
        held.PerUnit = 1 / (startsHere ? arc.Weight : arc.WeightThere);
        held.Passed = -(startsHere ? arc.WeightThere : arc.Weight) * held.PerUnit;
    }

    private void PriceAll()
    {
        var priced = ++walk;
        for (var node = nodes.Length - 1; node >= 0; node--)
        {
            if (nodes[node].Walk != priced)
            {
                var top = Top(node);
                PriceFrom(top, priced);
            }
        }
    }

    /// <summary>The node above this one whose arc leads outside, or else one on the circle that its parents end in.</summary>
    private int Top(int node)
    {
        var mark = ++walk;
        while (nodes[node].Parent != Outside && nodes[node].Walk != mark)
        {
            nodes[node].Walk = mark;
            node = nodes[node].Parent;
        }

        return node;
    }

    /// <summary>Prices a node from its parent or its circle, and then all that hang from it.</summary>
    private void PriceFrom(int top, int mark)
    {
        nodes[top].Price = PriceOf(top);
        nodes[top].Walk = mark;
        stack[0] = top;
        for (var count = 1; count > 0;)
        {
            var parent = stack[--count];
            foreach (var a in ArcsAt(parent))
            {
                var child = arcs[a].From + arcs[a].To - parent;
                if (child != Outside && child != top && nodes[child].Arc == a)
                {
                    ref var node = ref nodes[child];
                    node.Price = (arcs[a].Cost * node.PerUnit) + (node.Passed * nodes[parent].Price);
                    node.Walk = mark;
                    stack[count++] = child;
                }
            }
        }
    }

    private double PriceOf(int start)
    {
        ref readonly var first = ref nodes[start];
        var price = arcs[first.Arc].Cost * first.PerUnit;
        if (first.Parent == Outside)
        {
            return price;
        }

        var mark = ++walk;
        var passed = first.Passed;
        var around = price;
        for (var node = first.Parent; node != Outside && nodes[node].Visit != mark; node = nodes[node].Parent)
        {
            if (node == start)
            {
                return around / (1 - passed);
            }

            nodes[node].Visit = mark;
            around += passed * arcs[nodes[node].Arc].Cost * nodes[node].PerUnit;
            passed *= nodes[node].Passed;
        }

        return price + (first.Passed * nodes[first.Parent].Price);
    }

    private double NetCost(in Arc arc) =>
        arc.Cost - (arc.Weight * nodes[arc.From].Price) - (arc.To == Outside ? 0 : arc.WeightThere * nodes[arc.To].Price);

    private int? Entering()
    {
        int? best = null;
        var most = LeastSaving;
        for (var seen = 0; seen < arcCount && (best is null || seen < Block); seen++)
        {
            cursor = cursor + 1 < arcCount ? cursor + 1 : 0;
            ref readonly var arc = ref arcs[cursor];
            var cost = NetCost(arc);
            if (Math.Abs(cost) > most && (cost < 0 ? arc.High - arc.Flow : arc.Flow - arc.Low) > Slack && !IsBasic(cursor))
            {
                best = cursor;
                most = Math.Abs(cost);
            }
        }

        return best;
    }

    private bool IsBasic(int a) => nodes[arcs[a].From].Arc == a || (arcs[a].To != Outside && nodes[arcs[a].To].Arc == a);

    private void Pivot(int entering)
    {
        ref var arc = ref arcs[entering];
        var sign = NetCost(arc) < 0 ? 1 : -1;
        touchedCount = 0;
        var firstWalk = Push(arc.From, -sign * arc.Weight, walk + 1);
        var fromSide = touchedCount;
        Push(arc.To, -sign * arc.WeightThere, firstWalk);

        var distance = sign > 0 ? arc.High - arc.Flow : arc.Flow - arc.Low;
        var leaving = Leaving(ref distance);
        arc.Flow += sign * distance;
        foreach (var node in touched.AsSpan(0, touchedCount))
        {
            arcs[nodes[node].Arc].Flow += nodes[node].Rate * distance;
        }

        if (leaving is not { } position)
        {
            return;
        }

        // Each node from the entering arc up to the leaving one takes over the arc that led to it.
        var start = position < fromSide ? arc.From : arc.To;
        var handed = entering;
        for (var node = start; ;)
        {
            var before = nodes[node];
            Assign(node, handed);
            if (node == touched[position])
            {
                break;
            }

            handed = before.Arc;
            node = before.Parent;
        }

        PriceFrom(start, ++walk);
    }

    /// <summary>Finds how the basic arcs must move to bring an amount to a node, and returns the number of this walk.</summary>
    /// <param name="node">The node.</param>
    /// <param name="amount">The amount.</param>
    /// <param name="firstWalk">The first walk of this step. Rates from earlier ones are stale.</param>
    private int Push(int node, double amount, int firstWalk)
    {
        var mark = ++walk;
        for (; node != Outside && nodes[node].Walk != mark; node = nodes[node].Parent)
        {
            ref var held = ref nodes[node];
            if (held.Walk < firstWalk)
            {
                held.Rate = 0;
                touched[touchedCount++] = node;
            }

            held.Walk = mark;
            held.Rate += amount * held.PerUnit;
            amount *= held.Passed;
        }

        if (node != Outside)
        {
            PushAround(node, amount);
        }

        return mark;
    }

    /// <summary>A circle gains or loses, so the right flow around it absorbs any amount.</summary>
    private void PushAround(int start, double amount)
    {
        var gain = nodes[start].Passed;
        for (var node = nodes[start].Parent; node != start; node = nodes[node].Parent)
        {
            gain *= nodes[node].Passed;
        }

        amount /= 1 - gain;
        var next = start;
        do
        {
            nodes[next].Rate += amount * nodes[next].PerUnit;
            amount *= nodes[next].Passed;
            next = nodes[next].Parent;
        }
        while (next != start);
    }

    /// <summary>Shortens a step to where a basic arc meets a limit, and returns the place of its node among those touched.</summary>
    private int? Leaving(ref double distance)
    {
        int? leaving = null;
        var steepest = 0.0;
        for (var i = 0; i < touchedCount; i++)
        {
            ref readonly var node = ref nodes[touched[i]];
            ref readonly var arc = ref arcs[node.Arc];
            var rate = Math.Abs(node.Rate);
            var room = double.MaxNative(0, node.Rate > 0 ? arc.High - arc.Flow : arc.Flow - arc.Low);

            // Of arcs that stop the step alike the steepest leaves, which keeps the basis far from singular.
            var beyond = (distance * rate) - room;
            if (rate > LeastRate && (beyond > Slack || (beyond >= 0 && rate > steepest)))
            {
                distance = room / rate;
                leaving = i;
                steepest = rate;
            }
        }

        return leaving;
    }

    private record struct Arc(int From, int To, double Weight, double WeightThere, double Low, double High, double Cost, double Flow);

    private struct Vertex
    {
        public double Demand;
        public double Price;

        /// <summary>Its basic arc, and that arc's other end.</summary>
        public int Arc, Parent;

        /// <summary>For a unit that its arc brings here: the flow on that arc, and what must then be brought to the parent.</summary>
        public double PerUnit, Passed;

        /// <summary>How its arc moves in the current step.</summary>
        public double Rate;

        /// <summary>The last walks that came by.</summary>
        public int Walk, Visit;

        public int FirstArc, EndArc;
    }
}
