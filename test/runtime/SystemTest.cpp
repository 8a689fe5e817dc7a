// The runtime's dealings with the system that a program cannot set up for itself.
#include "runtime/Handles.h"
#include "runtime/Settings.h"

#include <gtest/gtest.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

namespace hrc::runtime {
namespace {

namespace fs = std::filesystem;

class ControlGroupTest : public testing::Test {
protected:
  fs::path root = fs::path(testing::TempDir()) / ("hrc-cgroup-" + std::to_string(getpid()));

  void TearDown() override { fs::remove_all(root); }

  void write(const fs::path &path, const char *text) const {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  }
  size_t limit() const { return controlGroupLimit((root / "self").c_str(), root.c_str()); }
};

TEST_F(ControlGroupTest, TheTightestAncestorDecides) {
  write("self", "0::/a/b/c\n");
  write("a/memory.max", "9000\n");
  write("a/b/memory.max", "5000\n");
  write("a/b/c/memory.max", "max\n");
  EXPECT_EQ(limit(), 5000U);
}

TEST_F(ControlGroupTest, ReadsVersionOne) {
  write("self", "5:cpu:/x\n4:memory:/job\n");
  write("memory/job/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(limit(), 7000U);
}

TEST_F(ControlGroupTest, NoFilesMeanNoLimit) { EXPECT_EQ(limit(), SIZE_MAX); }

/// Writes far more than a pipe holds, while the reader keeps interrupting the writer.
void expectWholeWrite(int flags) {
  int ends[2];
  ASSERT_EQ(pipe(ends), 0);
  fcntl(ends[1], F_SETFL, flags);
  struct sigaction action = {};
  struct sigaction before = {};
  action.sa_handler = [](int) {};
  sigaction(SIGUSR1, &action, &before);

  std::string sent;
  for (int i = 0; i < 200000; ++i)
    sent += std::to_string(i);
  std::string received;
  std::thread reader([&, writer = pthread_self()] {
    char buffer[1000];
    for (ssize_t count = 1; count > 0; received.append(buffer, std::max<ssize_t>(count, 0))) {
      pthread_kill(writer, SIGUSR1);
      count = read(ends[0], buffer, sizeof buffer);
    }
  });
  EXPECT_EQ(writeAll(ends[1], sent.data(), sent.size()), 0);
  close(ends[1]);
  reader.join();
  close(ends[0]);
  sigaction(SIGUSR1, &before, nullptr);
  EXPECT_TRUE(received == sent);
}

TEST(WriteTest, SurvivesSignalsAndShortWrites) { expectWholeWrite(0); }

TEST(WriteTest, WaitsForADescriptorThatDoesNotBlock) { expectWholeWrite(O_NONBLOCK); }

} // namespace
} // namespace hrc::runtime
