using DelayTimeMaintenance.Integration;
using DelayTimeMaintenance.Support;

namespace DelayTimeMaintenance.RenewalEvents;

/// <summary>A renewal event as a sum of integrals. Any engine gives its three outputs: its probability, its cost EC_h and its length EL_h.</summary>
/// <remarks>
/// Each stage is mapped to the unit interval by its own distribution function. That takes up its density, so an infinite limit or an
/// infinite density does no harm. For the paper's linear map, build a <see cref="NestedIntegral"/> from a term.
/// </remarks>
public sealed class EventIntegral : CubeIntegrand
{
    /// <summary>The steps of work for one term at one point.</summary>
    private const double StepsPerTerm = 250;

    /// <summary>Defines an event.</summary>
    /// <param name="name">Not blank.</param>
    /// <param name="terms">Its terms, whose regions must not overlap; there may be none.</param>
    /// <exception cref="ArgumentException">An argument or a term is null, or the name is blank.</exception>
    public EventIntegral(string name, IEnumerable<EventTerm> terms) => (Name, Terms) = (Guard.NotBlank(name), Guard.Items(terms));

    /// <summary>A readable name.</summary>
    public string Name { get; }

    /// <summary>The paper's h, from 1 to 14; null for an event of your own.</summary>
    public int? Number { get; internal init; }

    /// <summary>Its terms.</summary>
    public IReadOnlyList<EventTerm> Terms { get; }

    /// <inheritdoc/>
    public override int Dimensions => 3;

    /// <inheritdoc/>
    public override int Outputs => 3;

    /// <inheritdoc/>
    internal override double StepsPerPoint => StepsPerTerm * Terms.Count;

    /// <summary>Integrates the event.</summary>
    /// <param name="engine">Any engine. Sobol points suit regions and costs that have corners.</param>
    /// <param name="progress">Receives the fraction done, rising to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The probability that a cycle ends this way, and the parts of the expected cycle cost and length that such cycles make.</returns>
    /// <exception cref="ArgumentNullException">The engine is null.</exception>
    /// <exception cref="InvalidOperationException">A term gave a limit, a cost or a length outside its range, or the probability is above 1.</exception>
    public (IntegralEstimate Probability, IntegralEstimate Cost, IntegralEstimate Length) Integrate(
        IntegrationEngine engine,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        IReadOnlyList<IntegralEstimate> outputs = Guard.NotNull(engine).Integrate(this, null, progress, cancellationToken);
        return outputs[0].Value - (3 * outputs[0].Error) > 1 + 1e-6
            ? throw new InvalidOperationException(
                Guard.Text(
                    $"The terms of '{Name}' have a probability of {outputs[0].Value:G4}. They must not overlap, nor hold runs that an inspection would have ended."
                )
            )
            : (outputs[0], outputs[1], outputs[2]);
    }

    /// <inheritdoc/>
    public override void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        int count = Guard.Count(points.Length, values.Length, values.Length) / Dimensions;
        values.Clear();
        foreach (EventTerm term in Terms)
        {
            for (int i = 0; i < count; i++)
            {
                (double ofX, double x) = term.Start.Draw(0, term.X, points[i]);
                (double ofY, double y) = ofX > 0 ? term.Start.Draw(1, term.Y(x), points[count + i]) : default;
                (double ofZ, double z) = ofY > 0 ? term.Start.Draw(2, term.Z(x, y), points[(2 * count) + i]) : default;
                if (term.Weight * ofX * ofY * ofZ is > 0 and double probability)
                {
                    (double cost, double length) = (term.CycleCost(x, y, z), term.CycleLength(x, y, z));
                    values[i] += double.IsFinite(cost + length) && length >= 0 ? probability : throw Fault(cost, length, x, y, z);
                    values[count + i] += probability * cost;
                    values[(2 * count) + i] += probability * length;
                }
            }
        }
    }

    private InvalidOperationException Fault(double cost, double length, double x, double y, double z) =>
        new(
            Guard.Text(
                $"A term of '{Name}' gave a CycleCost of {cost} and a CycleLength of {length} at ({x}, {y}, {z}); both must be finite, and the length at least 0."
            )
        );
}
