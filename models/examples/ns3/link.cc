// Poisson packets over one point-to-point link in ns-3: an M/D/1 queue at load 0.5. A packet takes
// 1 ms to send and 2 ms to travel, and waits 0.5 ms on average, so the mean delay is 3.5 ms.
// The lines for mrip are marked.
#include <mrip.h>  // mrip
#include <ns3/core-module.h>
#include <ns3/network-module.h>
#include <ns3/point-to-point-module.h>

#include <queue>

using namespace ns3;

static mrip_engine *engine;   // mrip
static mrip_measure *delays;  // mrip
static std::queue<Time> sent;

static void Send(Ptr<NetDevice> device, Ptr<ExponentialRandomVariable> gaps) {
  sent.push(Simulator::Now());
  device->Send(Create<Packet>(998), device->GetBroadcast(), 0x0800);  // The link adds 2 bytes.
  Simulator::Schedule(Seconds(gaps->GetValue(0.002, 0)), &Send, device, gaps);
}

static bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address &) {
  mrip_observe(delays, (Simulator::Now() - sent.front()).GetSeconds() * 1000);  // mrip
  if (!mrip_running(engine)) Simulator::Stop();                                 // mrip
  sent.pop();
  return true;
}

int main() {
  if (!(engine = mrip_connect())) return 1;                                 // mrip
  delays = mrip_get_measure(engine, "delay");                               // mrip
  RngSeedManager::SetRun(mrip_bits(mrip_get_stream(engine, "ns3")) >> 16);  // mrip

  NodeContainer nodes;
  nodes.Create(2);
  PointToPointHelper link;
  link.SetDeviceAttribute("DataRate", StringValue("8Mbps"));
  link.SetChannelAttribute("Delay", StringValue("2ms"));
  NetDeviceContainer devices = link.Install(nodes);
  devices.Get(1)->SetReceiveCallback(MakeCallback(&Receive));
  Simulator::ScheduleNow(&Send, devices.Get(0), CreateObject<ExponentialRandomVariable>());
  Simulator::Run();
  Simulator::Destroy();
  return mrip_close(engine);  // mrip
}
