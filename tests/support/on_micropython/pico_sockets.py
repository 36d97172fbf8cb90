"""Is both `network` and `socket` on the emulated Pico, which has neither. Its broker accepts everything."""

STA_IF = AF_INET = SOCK_STREAM = 1
SOCK_DGRAM = 2
_EAGAIN = 11
_REPLIES = b"\x10\x20\2\0\0\0" + b"\x30\x40\2\0\1\0" + b"\x80\x90\3\0\1\0" + b"\xc0\xd0\0\0\0\0"


def getaddrinfo(host, port):
    return [[port]]


class WLAN:
    def __init__(self, interface):
        self.active = self.connect = self.isconnected = lambda *_: True
        self.ifconfig = lambda: [""] * 4


class socket:
    def __init__(self, family, kind):
        self.setblocking = self.connect = self.close = lambda *_: None
        self._unread = b""

    def send(self, packet):
        at = next(at for at in range(0, len(_REPLIES), 6) if _REPLIES[at] == packet[0] & 0xF0) + 1
        self._unread = _REPLIES[at : at + 2 + _REPLIES[at + 1]]
        return len(packet)

    def sendto(self, request, port):
        if port == 53:  # Every name is at 127.0.0.1.
            self._unread = request[:2] + b"\x80\0\0\0\0\1\0\0\0\0" + b"\0\0\1\0\1\0\0\0\0\0\4\x7f\0\0\1"
        else:  # An NTP server of stratum 1, for which it is always noon on 15 June 2027.
            self._unread = b"\x24\1" + bytes(22) + request[40:] + (4022049600).to_bytes(4, "big") * 4

    def recv(self, size):
        if not self._unread:
            raise OSError(_EAGAIN)
        data, self._unread = self._unread[:size], self._unread[size:]
        return data
