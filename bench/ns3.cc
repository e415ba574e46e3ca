// ns-3 on a movement file and a table of flows, for timing only: its radio and its protocols are
// not those of ns-2. It prints the delivery ratio. versus_ns3.py builds and runs it.
//
//   ns3 dsdv|aodv NODES DURATION RANGE MOVEMENT FLOWS
#include <ns3/aodv-module.h>
#include <ns3/core-module.h>
#include <ns3/dsdv-module.h>
#include <ns3/internet-module.h>
#include <ns3/mobility-module.h>
#include <ns3/wifi-module.h>

#include <cmath>
#include <fstream>
#include <iostream>
#include <list>
#include <string>
#include <vector>

namespace {

using namespace ns3;

constexpr double kPowerDbm = 24.5;
constexpr double kAntennaMetres = 1.5;
constexpr double kSenseRangeOverRange = 2.2;
constexpr std::uint32_t kPacketBytes = 512;

double dbm_at(double metres) {
  return kPowerDbm + 40 * std::log10(kAntennaMetres / metres);
}

// 802.11b at 1 Mb/s, with RTS and CTS, over two-ray ground.
NetDeviceContainer install_radios(const NodeContainer& nodes, double range) {
  YansWifiChannelHelper channel;
  channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
  channel.AddPropagationLoss("ns3::TwoRayGroundPropagationLossModel", "Frequency",
                             DoubleValue(914e6), "HeightAboveZ", DoubleValue(kAntennaMetres));
  YansWifiPhyHelper phy;
  phy.SetChannel(channel.Create());
  phy.Set("TxPowerStart", DoubleValue(kPowerDbm));
  phy.Set("TxPowerEnd", DoubleValue(kPowerDbm));
  phy.Set("RxSensitivity", DoubleValue(dbm_at(kSenseRangeOverRange * range)));
  phy.Set("CcaEdThreshold", DoubleValue(dbm_at(kSenseRangeOverRange * range)));
  phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel", "MinimumRssi",
                                DoubleValue(dbm_at(range)));
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211b);
  const StringValue rate("DsssRate1Mbps");
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", rate, "ControlMode",
                               rate, "RtsCtsThreshold", UintegerValue(0));
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac");
  return wifi.Install(phy, mac, nodes);
}

void install_routing(const NodeContainer& nodes, const std::string& protocol) {
  InternetStackHelper stack;
  if (protocol == "aodv") {
    AodvHelper aodv;
    aodv.Set("EnableHello", BooleanValue(false));
    stack.SetRoutingHelper(aodv);
  } else {
    stack.SetRoutingHelper(DsdvHelper());
  }
  stack.Install(nodes);
}

// CBR with ns-2's jitter. It must stay in place.
struct Flow {
  void send() {
    ++sent;
    socket->Send(Create<Packet>(kPacketBytes));
    Simulator::Schedule(Seconds(interval_s * jitter->GetValue(0.5, 1.5)), &Flow::send, this);
  }

  void receive(Ptr<Socket> sink) {  // NOLINT(performance-unnecessary-value-param): ns-3's signature
    while (sink->Recv()) {
      ++delivered;
    }
  }

  double interval_s = 0;
  Ptr<Socket> socket;
  Ptr<UniformRandomVariable> jitter = CreateObject<UniformRandomVariable>();
  int sent = 0;
  int delivered = 0;
};

// Each line of the table is SOURCE SINK START INTERVAL.
std::list<Flow> start_flows(std::istream&& table, const NodeContainer& nodes,
                            const Ipv4InterfaceContainer& addresses) {
  std::list<Flow> flows;
  std::uint32_t source = 0;
  std::uint32_t sink = 0;
  double start_s = 0;
  double interval_s = 0;
  for (std::uint16_t port = 9000; table >> source >> sink >> start_s >> interval_s; ++port) {
    Flow& flow = flows.emplace_back();
    flow.interval_s = interval_s;
    flow.socket = Socket::CreateSocket(nodes.Get(source), UdpSocketFactory::GetTypeId());
    flow.socket->Connect(InetSocketAddress(addresses.GetAddress(sink), port));
    const auto listener = Socket::CreateSocket(nodes.Get(sink), UdpSocketFactory::GetTypeId());
    listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    listener->SetRecvCallback(MakeCallback(&Flow::receive, &flow));
    Simulator::Schedule(Seconds(start_s), &Flow::send, &flow);
  }
  return flows;
}

double delivery_ratio(const std::vector<std::string>& arguments) {
  NodeContainer nodes;
  nodes.Create(std::stoi(arguments.at(2)));
  Ns2MobilityHelper(arguments.at(5)).Install();
  const NetDeviceContainer radios = install_radios(nodes, std::stod(arguments.at(4)));
  install_routing(nodes, arguments.at(1));
  const auto addresses = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(radios);
  const std::list<Flow> flows = start_flows(std::ifstream(arguments.at(6)), nodes, addresses);

  Simulator::Stop(Seconds(std::stod(arguments.at(3))));
  Simulator::Run();
  Simulator::Destroy();

  double sent = 0;
  double delivered = 0;
  for (const Flow& flow : flows) {
    sent += flow.sent;
    delivered += flow.delivered;
  }
  return delivered / sent;
}

}  // namespace

int main(int count, char** arguments) {
  try {
    std::cout << delivery_ratio({arguments, arguments + count}) << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
