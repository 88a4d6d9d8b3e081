using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;
using DelayTimeMaintenance.Recursion;

namespace DelayTimeMaintenance.Tests;

/// <summary>Reads the compiled library, so that no way of writing a reference escapes.</summary>
public class ArchitectureTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly List<string> Layers =
    [
        .. (
            (string[])
                [
                    ".Support",
                    ".Json",
                    ".Numerics",
                    ".Integration",
                    ".Distributions",
                    ".AgeReduction",
                    "",
                    ".Tables",
                    ".Process",
                    ".Recursion",
                    ".RenewalEvents",
                    ".Evaluation",
                    ".Simulation",
                    ".Optimization",
                    ".Estimation",
                    ".Planning",
                    ".Plants",
                ]
        ).Select(name => "DelayTimeMaintenance" + name),
    ];

    private static readonly Dictionary<short, OpCode> OpCodesByValue = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    private static readonly (Type User, Type Used)[] Uses =
    [
        .. from user in typeof(MaintenanceModel).Assembly.GetTypes()
        where user.Namespace?.StartsWith(nameof(DelayTimeMaintenance), StringComparison.Ordinal) == true
        from used in TypesUsedBy(user).SelectMany(Unwrap).Distinct()
        select (user, used),
    ];

    [Fact]
    public void Namespaces_UseOnlyThoseBeforeThem()
    {
        Uses.Select(use => use.User.Namespace).Distinct().Should().BeEquivalentTo(Layers);
        Uses.Should().Contain((typeof(PolicyEvaluator), typeof(CyclePlan)));
        Uses.Where(use => Layers.IndexOf(use.Used.Namespace ?? "") > Layers.IndexOf(use.User.Namespace!)).Should().BeEmpty();
    }

    [Fact]
    public void Simulator_SharesNoneOfTheIntegrals() =>
        Uses.Where(use => use.User.Namespace == "DelayTimeMaintenance.Simulation")
            .Select(use => use.Used.Namespace)
            .Should()
            .NotContain(name => Regex.IsMatch(name ?? "", @"^DelayTimeMaintenance\.(Integration|Tables|Process|Recursion)"));

    [Fact]
    public void Library_TouchesNoConsoleNoFilesAndNoMutableStatics()
    {
        Uses.Where(use => use.Used == typeof(Console) || use.Used.Namespace == "System.IO").Should().BeEmpty();
        Uses.Select(use => use.User)
            .Distinct()
            .Where(type => !type.Name.StartsWith('<'))
            .SelectMany(type => type.GetFields(Declared))
            .Where(field => field is { IsStatic: true, IsInitOnly: false, IsLiteral: false })
            .Should()
            .BeEmpty();
    }

    private static IEnumerable<Type> Unwrap(Type? type) =>
        type is null || type.IsGenericParameter
            ? []
            : [type, .. Unwrap(type.GetElementType()), .. type.GenericTypeArguments.SelectMany(Unwrap)];

    private static IEnumerable<Type?> TypesUsedBy(Type type) =>
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(field => field.FieldType),
            .. type.GetMethods(Declared).Select(method => method.ReturnType),
            .. type.GetMembers(Declared)
                .OfType<MethodBase>()
                .SelectMany(method => method.GetParameters().Select(parameter => parameter.ParameterType).Concat(TypesInBody(method))),
        ];

    private static IEnumerable<Type?> TypesInBody(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < code.Length;)
        {
            OpCode instruction = OpCodesByValue[code[at] == 0xFE ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += instruction.Size;
            if (
                instruction.OperandType
                is OperandType.InlineField
                    or OperandType.InlineMethod
                    or OperandType.InlineTok
                    or OperandType.InlineType
            )
            {
                MemberInfo member = method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at),
                    method.DeclaringType!.GetGenericArguments(),
                    method.IsGenericMethod ? method.GetGenericArguments() : null
                )!;
                yield return member as Type ?? member.DeclaringType;
            }

            at += instruction.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
