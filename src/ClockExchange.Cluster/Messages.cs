using ClockExchange.Protocol;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace ClockExchange.Cluster;

/// <summary>
/// The API's messages cross between nodes as the API's JSON. Nobody changes one, so within a node none is copied.
/// </summary>
internal sealed class Messages : IGeneralizedCopier
{
    public static void AddTo(IServiceCollection services) => services
        .AddSingleton<IGeneralizedCopier, Messages>()
        .AddSerializer(serializer => serializer
            .AddAssembly(typeof(Messages).Assembly)
            .AddJsonSerializer(
                IsMessage, isCopyable: _ => false, json => json.Configure(set => set.SerializerOptions = Wire.Tolerant)));

    public bool IsSupportedType(Type type) => IsMessage(type);

    public object? DeepCopy(object? input, CopyContext context) => input;

    private static bool IsMessage(Type type) => type.Assembly == typeof(Wire).Assembly && !type.IsAssignableTo(typeof(Exception));
}
