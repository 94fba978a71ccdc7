// Gazebo's transport as lines of text, since it has no Python bindings everywhere.
//
//   in:  subscribe TOPIC TYPE | publish TOPIC TYPE JSON | call SERVICE TYPE JSON
//   out: TOPIC JSON for each message, and SERVICE true or SERVICE false for each call

#include <google/protobuf/util/json_util.h>
#include <gz/msgs/boolean.pb.h>

#include <gz/msgs/Factory.hh>
#include <gz/transport/Node.hh>
#include <iostream>
#include <map>
#include <mutex>
#include <sstream>
#include <string>

namespace {

namespace json = google::protobuf::util;
using gz::transport::Node;

constexpr unsigned kCallMilliseconds = 30000;

void print(const std::string& name, const std::string& text) {
  static std::mutex mutex;
  const std::lock_guard<std::mutex> lock(mutex);
  std::cout << name << ' ' << text << std::endl;
}

bool subscribe(Node& node, const std::string& topic, const std::string& type) {
  const auto forward = [topic, type](const char* data, size_t size,
                                     const gz::transport::MessageInfo&) {
    const auto message = gz::msgs::Factory::New(type);
    std::string text;
    if (message->ParseFromArray(data, static_cast<int>(size)) &&
        json::MessageToJsonString(*message, &text).ok()) {
      print(topic, text);
    }
  };
  return node.SubscribeRaw(topic, forward, type);
}

bool call(Node& node, const std::string& service, const google::protobuf::Message& request) {
  std::string bytes;
  bool done = false;
  gz::msgs::Boolean reply;
  return node.RequestRaw(service, request.SerializeAsString(), std::string(request.GetTypeName()),
                         "gz.msgs.Boolean", kCallMilliseconds, bytes, done) &&
         done && reply.ParseFromString(bytes) && reply.data();
}

}  // namespace

int main() {
  Node node;
  std::map<std::string, Node::Publisher> publishers;
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    std::string verb, name, type, text;
    std::getline(words >> verb >> name >> type, text);
    const auto message = gz::msgs::Factory::New(type);
    if (message && verb == "subscribe" && subscribe(node, name, type)) continue;
    if (!message || !json::JsonStringToMessage(text, message.get()).ok()) {
      std::cerr << "cannot do this: " << line << '\n';
      return 1;
    }
    if (verb == "call") {
      print(name, call(node, name, *message) ? "true" : "false");
    } else {
      if (publishers.count(name) == 0) publishers[name] = node.Advertise(name, type);
      publishers[name].Publish(*message);
    }
  }
}
