routers:
  hosts:
    pe1:
      ansible_host: 127.0.0.1
      ansible_port: 8300
  vars:
    ansible_connection: ansible.netcommon.netconf
    ansible_user: admin
    ansible_password: "{{ lookup('env', 'LOCKSTEP_PASSWORD') }}"
