# Against lockstep serve --restconf-port 8443:
#   SSL_CERT_FILE=.lockstep/tls-cert.pem ansible-playbook -i localhost, examples/ansible/restconf.yml
- hosts: all
  gather_facts: false
  vars:
    ansible_connection: ansible.netcommon.httpapi
    ansible_network_os: ansible.netcommon.restconf
    ansible_httpapi_port: 8443
    ansible_httpapi_use_ssl: true
    ansible_httpapi_use_proxy: false
    ansible_user: admin
    ansible_password: "{{ lookup('env', 'LOCKSTEP_PASSWORD') }}"
    resource: /data/MPLS-TE-STD-MIB:MPLS-TE-STD-MIB/mplsTunnelResourceTable/mplsTunnelResourceEntry=5
    rate: 10000
    row:
      MPLS-TE-STD-MIB:mplsTunnelResourceEntry:
        - "{{ {'mplsTunnelResourceIndex': 5, 'mplsTunnelResourceMaxRate': rate | int} }}"
  tasks:
    - name: Reserve bandwidth
      ansible.netcommon.restconf_config:
        path: '{{ resource }}'
        method: patch
        content: '{{ row | to_json }}'

    - name: Read it back
      ansible.netcommon.restconf_get:
        path: '{{ resource }}'
        content: config
      register: read

    - ansible.builtin.debug:
        var: read.response
